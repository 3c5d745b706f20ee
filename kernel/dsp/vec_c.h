/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Vectors of one lane in plain C, which define what every instruction set does.
 *
 * A cvec holds LANES complex numbers, an hvec as many factors of 32 bits, and a
 * wvec as many products of 64. The last is unsigned, so that it may wrap, and
 * takes C's operators.
 */
#ifndef PINNA_DSP_VEC_C_H
#define PINNA_DSP_VEC_C_H

#include "ops.h"

#define LANES ((size_t)1)

typedef struct pinna_complex cvec;
typedef s32 hvec;
typedef u64 wvec;

static __always_inline cvec c_load(const struct pinna_complex *from)
{
	return *from;
}

static __always_inline void c_store(struct pinna_complex *to, cvec z)
{
	*to = z;
}

/* Makes two vectors from as many real and imaginary parts. */
static __always_inline void c_store_zipped(struct pinna_complex *to,
					   const s32 *re, const s32 *im)
{
	to[0] = (cvec){ re[0], im[0] };
	to[1] = (cvec){ re[1], im[1] };
}

static __always_inline cvec c_splat(s32 part)
{
	return (cvec){ part, part };
}

static __always_inline cvec c_add(cvec a, cvec b)
{
	return (cvec){ a.re + b.re, a.im + b.im };
}

static __always_inline cvec c_sub(cvec a, cvec b)
{
	return (cvec){ a.re - b.re, a.im - b.im };
}

static __always_inline cvec c_or(cvec a, cvec b)
{
	return (cvec){ a.re | b.re, a.im | b.im };
}

/* By a constant. */
static __always_inline cvec c_shr(cvec z, u32 bits)
{
	return (cvec){ z.re >> bits, z.im >> bits };
}

/* By a variable. */
static __always_inline cvec c_shr_by(cvec z, u32 bits)
{
	return c_shr(z, bits);
}

/* Of each part on its own. */
static __always_inline cvec c_abs(cvec z)
{
	return (cvec){ z.re < 0 ? -z.re : z.re, z.im < 0 ? -z.im : z.im };
}

static __always_inline cvec c_times_i(cvec z)
{
	return (cvec){ -z.im, z.re };
}

static __always_inline cvec c_high(wvec re, wvec im)
{
	return (cvec){ (s32)(re >> 32), (s32)(im >> 32) };
}

/* The sum of all parts of all lanes. */
static __always_inline s32 c_fold_add(cvec z)
{
	return z.re + z.im;
}

static __always_inline u32 c_fold_or(cvec z)
{
	return z.re | z.im;
}

/* From LANES blocks of 8 points in a row, to point n of each in @z[n]. */
static __always_inline void c_blocks_to_lanes(cvec *z)
{
	(void)z;
}

static __always_inline void c_lanes_to_blocks(cvec *z)
{
	(void)z;
}

static __always_inline hvec h_re(cvec z)
{
	return z.re;
}

static __always_inline hvec h_im(cvec z)
{
	return z.im;
}

static __always_inline hvec h_splat(s32 value)
{
	return value;
}

/* Need not be aligned. */
static __always_inline hvec h_load(const s32 *from)
{
	return *from;
}

static __always_inline wvec w_mul(hvec a, hvec b)
{
	return (u64)((s64)a * b);
}

static __always_inline wvec w_mul_add(wvec sum, hvec a, hvec b)
{
	return sum + w_mul(a, b);
}

static __always_inline wvec w_mul_sub(wvec sum, hvec a, hvec b)
{
	return sum - w_mul(a, b);
}

static __always_inline wvec w_shl(wvec w, u32 bits)
{
	return w << bits;
}

static __always_inline wvec w_load(const void *from)
{
	wvec w;

	__builtin_memcpy(&w, from, sizeof(w));
	return w;
}

static __always_inline void w_store(s64 *to, wvec w)
{
	*to = (s64)w;
}

static __always_inline u64 w_fold_or(wvec w)
{
	return w;
}

#endif
