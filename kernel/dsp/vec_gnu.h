/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Those operations of vec_c.h that the compiler's vector types give on any CPU.
 * The kernel has no intrinsics headers, and needs none this way. Define LANES
 * first.
 */
#ifndef PINNA_DSP_VEC_GNU_H
#define PINNA_DSP_VEC_GNU_H

#include "ops.h"

#define PINNA_VECTOR __attribute__((__vector_size__(8 * LANES), __may_alias__))

typedef s32 cvec PINNA_VECTOR;
typedef u64 wvec PINNA_VECTOR;

/* Picks elements of @a and then @b by their numbers. */
#ifdef __clang__
#define vec_pick(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define vec_pick(a, b, ...) __builtin_shuffle(a, b, (typeof(a)){ __VA_ARGS__ })
#endif

static __always_inline cvec c_load(const void *from)
{
	return *(const cvec *)from;
}

static __always_inline void c_store(struct pinna_complex *to, cvec z)
{
	*(cvec *)to = z;
}

static __always_inline cvec c_splat(s32 part)
{
	return (cvec){ 0 } + part;
}

static __always_inline cvec c_add(cvec a, cvec b)
{
	return a + b;
}

static __always_inline cvec c_sub(cvec a, cvec b)
{
	return a - b;
}

static __always_inline cvec c_or(cvec a, cvec b)
{
	return a | b;
}

static __always_inline cvec c_shr(cvec z, u32 bits)
{
	return z >> bits;
}

static __always_inline s32 c_fold_add(cvec z)
{
	s32 sum = 0;
	size_t i;

	for (i = 0; i < 2 * LANES; i++)
		sum += z[i];
	return sum;
}

static __always_inline u32 c_fold_or(cvec z)
{
	u32 bits = 0;
	size_t i;

	for (i = 0; i < 2 * LANES; i++)
		bits |= z[i];
	return bits;
}

static __always_inline wvec w_load(const void *from)
{
	return *(const wvec *)from;
}

static __always_inline void w_store(s64 *to, wvec w)
{
	*(wvec *)to = w;
}

static __always_inline u64 w_fold_or(wvec w)
{
	u64 bits = 0;
	size_t i;

	for (i = 0; i < LANES; i++)
		bits |= w[i];
	return bits;
}

#endif
