/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The operations of vec_c.h that are particular to arm64's NEON. */
#ifndef PINNA_DSP_VEC_NEON_H
#define PINNA_DSP_VEC_NEON_H

#define LANES ((size_t)2)

#include "vec_gnu.h"

/* The widening multiplications read half a register. */
typedef s32 hvec __attribute__((__vector_size__(4 * LANES)));

static __always_inline void c_store_zipped(struct pinna_complex *to,
					   const s32 *re, const s32 *im)
{
	cvec a = c_load(re), b = c_load(im);

	c_store(to, vec_pick(a, b, 0, 4, 1, 5));
	c_store(to + LANES, vec_pick(a, b, 2, 6, 3, 7));
}

static __always_inline cvec c_shr_by(cvec z, u32 bits)
{
	return z >> bits;
}

static __always_inline cvec c_abs(cvec z)
{
	asm("abs %0.4s, %1.4s" : "=w"(z) : "w"(z));
	return z;
}

static __always_inline cvec c_times_i(cvec z)
{
	return vec_pick(z, z, 1, 0, 3, 2) * (cvec){ -1, 1, -1, 1 };
}

static __always_inline cvec c_high(wvec re, wvec im)
{
	return vec_pick((cvec)re, (cvec)im, 1, 5, 3, 7);
}

/* Sets @a and @b to the first and the second numbers of @x and @y. */
static __always_inline void transpose2(cvec *a, cvec *b, cvec x, cvec y)
{
	*a = vec_pick(x, y, 0, 1, 4, 5);
	*b = vec_pick(x, y, 2, 3, 6, 7);
}

static __always_inline void c_blocks_to_lanes(cvec *z)
{
	cvec in[8] = { z[0], z[1], z[2], z[3], z[4], z[5], z[6], z[7] };

	transpose2(z, z + 1, in[0], in[4]);
	transpose2(z + 2, z + 3, in[1], in[5]);
	transpose2(z + 4, z + 5, in[2], in[6]);
	transpose2(z + 6, z + 7, in[3], in[7]);
}

static __always_inline void c_lanes_to_blocks(cvec *z)
{
	cvec in[8] = { z[0], z[1], z[2], z[3], z[4], z[5], z[6], z[7] };

	transpose2(z, z + 4, in[0], in[1]);
	transpose2(z + 1, z + 5, in[2], in[3]);
	transpose2(z + 2, z + 6, in[4], in[5]);
	transpose2(z + 3, z + 7, in[6], in[7]);
}

static __always_inline hvec h_re(cvec z)
{
	return __builtin_convertvector((wvec)z, hvec);
}

static __always_inline hvec h_im(cvec z)
{
	return __builtin_convertvector((wvec)z >> 32, hvec);
}

static __always_inline hvec h_splat(s32 value)
{
	return (hvec){ value, value };
}

static __always_inline hvec h_load(const s32 *from)
{
	return (hvec){ from[0], from[1] };
}

static __always_inline wvec w_mul(hvec a, hvec b)
{
	wvec product;

	asm("smull %0.2d, %1.2s, %2.2s" : "=w"(product) : "w"(a), "w"(b));
	return product;
}

static __always_inline wvec w_mul_add(wvec sum, hvec a, hvec b)
{
	asm("smlal %0.2d, %1.2s, %2.2s" : "+w"(sum) : "w"(a), "w"(b));
	return sum;
}

static __always_inline wvec w_mul_sub(wvec sum, hvec a, hvec b)
{
	asm("smlsl %0.2d, %1.2s, %2.2s" : "+w"(sum) : "w"(a), "w"(b));
	return sum;
}

static __always_inline wvec w_shl(wvec w, u32 bits)
{
	return w << bits;
}

#endif
