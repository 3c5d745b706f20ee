/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The engine's surroundings in the module. Include port.h, not this. */
#ifndef PINNA_DSP_PORT_KERNEL_H
#define PINNA_DSP_PORT_KERNEL_H

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/types.h>

/* Charged to whoever uploads, and quiet on failure: the errno says it all. */
static inline void *pinna_zalloc(size_t bytes)
{
	return kvzalloc(bytes, GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
}

static inline void pinna_free(const void *memory)
{
	kvfree(memory);
}

/* Between the steps of long work in the loader. */
static inline void pinna_breathe(void)
{
	cond_resched();
}

#ifdef CONFIG_X86_64
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>

#define pinna_vector_begin() kernel_fpu_begin()
#define pinna_vector_end() kernel_fpu_end()

static inline bool pinna_cpu_has_avx2(void)
{
	return boot_cpu_has(X86_FEATURE_AVX2) &&
	       cpu_has_xfeatures(XFEATURE_MASK_SSE | XFEATURE_MASK_YMM, NULL);
}

static inline bool pinna_cpu_has_avx512(void)
{
	return pinna_cpu_has_avx2() && boot_cpu_has(X86_FEATURE_AVX512F) &&
	       cpu_has_xfeatures(XFEATURE_MASK_AVX512, NULL);
}

/*
 * Some CPUs lower their clock after 512-bit work, which slows every program on
 * the core. Since 6.15 the kernel says which.
 */
static inline bool pinna_cpu_prefers_ymm(void)
{
#ifdef X86_FEATURE_PREFER_YMM
	return boot_cpu_has(X86_FEATURE_PREFER_YMM);
#else
	return false;
#endif
}
#elif defined(PINNA_NEON)
#include <asm/neon.h>

/* Since 6.10 arm64 has the common pair, which hides later changes to its own. */
#ifdef CONFIG_ARCH_HAS_KERNEL_FPU_SUPPORT
#include <linux/fpu.h>

#define pinna_vector_begin() kernel_fpu_begin()
#define pinna_vector_end() kernel_fpu_end()
#else
#define pinna_vector_begin() kernel_neon_begin()
#define pinna_vector_end() kernel_neon_end()
#endif

static inline bool pinna_cpu_has_neon(void)
{
	return cpu_has_neon();
}
#else
static inline void pinna_vector_begin(void)
{
}

static inline void pinna_vector_end(void)
{
}
#endif

#endif
