/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The engine's surroundings in a program. Include port.h, not this. */
#ifndef PINNA_DSP_PORT_USER_H
#define PINNA_DSP_PORT_USER_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t u8;
typedef int16_t s16;
typedef uint16_t u16;
typedef int32_t s32;
typedef uint32_t u32;
typedef int64_t s64;
typedef uint64_t u64;

#define S32_MAX INT32_MAX
#define S32_MIN INT32_MIN

#ifndef __always_inline
#define __always_inline inline __attribute__((__always_inline__))
#endif

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

#define BIT_ULL(bit) (1ULL << (bit))
#define container_of(ptr, type, member) \
	((type *)((char *)(ptr)-offsetof(type, member)))

#define min_t(type, a, b)                      \
	__extension__({                        \
		type min_a = (a);              \
		type min_b = (b);              \
		min_a < min_b ? min_a : min_b; \
	})
#define max_t(type, a, b)                      \
	__extension__({                        \
		type max_a = (a);              \
		type max_b = (b);              \
		max_a > max_b ? max_a : max_b; \
	})
#define clamp_t(type, value, low, high) \
	min_t(type, max_t(type, value, low), high)

static inline int fls64(u64 word)
{
	return word ? 64 - __builtin_clzll(word) : 0;
}

static inline unsigned int __ffs64(u64 word)
{
	return __builtin_ctzll(word);
}

#define unlikely(condition) __builtin_expect(!!(condition), 0)

static inline unsigned int hweight64(u64 word)
{
	return __builtin_popcountll(word);
}

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

static inline void *pinna_zalloc(size_t bytes)
{
	return calloc(1, bytes);
}

static inline void pinna_free(const void *memory)
{
	free((void *)memory);
}

/* A program owns its vector registers. It may define this to time their use. */
void pinna_vector_probe(bool begins) __attribute__((__weak__));

static inline void pinna_vector_begin(void)
{
	if (pinna_vector_probe)
		pinna_vector_probe(true);
}

static inline void pinna_vector_end(void)
{
	if (pinna_vector_probe)
		pinna_vector_probe(false);
}

static inline void pinna_breathe(void)
{
}

#ifdef __x86_64__
static inline bool pinna_cpu_has_avx2(void)
{
	return __builtin_cpu_supports("avx2");
}

static inline bool pinna_cpu_has_avx512(void)
{
	return pinna_cpu_has_avx2() && __builtin_cpu_supports("avx512f");
}

/* The kernel's preference is for its own code, which interrupts other programs. */
static inline bool pinna_cpu_prefers_ymm(void)
{
	return false;
}
#endif

static inline bool pinna_cpu_has_neon(void)
{
	return true;
}

#endif
