/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The operations of vec_c.h that move data between the lanes of AVX-512. */
#ifndef PINNA_DSP_VEC_AVX512_H
#define PINNA_DSP_VEC_AVX512_H

#define LANES ((size_t)8)

#include "vec_x86.h"

/* As a mask of 32-bit elements. */
#define REAL_PARTS ((u16)0x5555)

static __always_inline void c_store_zipped(struct pinna_complex *to,
					   const s32 *re, const s32 *im)
{
	cvec a = c_load(re), b = c_load(im);

	c_store(to, vec_pick(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6,
			     22, 7, 23));
	c_store(to + LANES, vec_pick(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28,
				     13, 29, 14, 30, 15, 31));
}

static __always_inline cvec c_times_i(cvec z)
{
	z = vec_pick(z, z, 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15,
		     14);
	asm("vpsubd %0, %1, %0%{%2%}"
	    : "+v"(z)
	    : "v"(c_splat(0)), "Yk"(REAL_PARTS));
	return z;
}

static __always_inline cvec c_high(wvec re, wvec im)
{
	asm("vpshufd $0xf5, %1, %0%{%2%}"
	    : "+v"(im)
	    : "v"(re), "Yk"(REAL_PARTS));
	return (cvec)im;
}

/* One of the three rounds of a transposition: @z[0] and @z[@n] trade halves. */
static __always_inline void trade(cvec *z, size_t n)
{
	wvec a = (wvec)z[0], b = (wvec)z[n];

	if (n == 1) {
		z[0] = (cvec)vec_pick(a, b, 0, 8, 2, 10, 4, 12, 6, 14);
		z[n] = (cvec)vec_pick(a, b, 1, 9, 3, 11, 5, 13, 7, 15);
	} else {
		/* Even quarters to the first and odd ones to the second. */
		z[0] = (cvec)vec_pick(a, b, 0, 1, 4, 5, 8, 9, 12, 13);
		z[n] = (cvec)vec_pick(a, b, 2, 3, 6, 7, 10, 11, 14, 15);
	}
}

static __always_inline void c_blocks_to_lanes(cvec *z)
{
	trade(z, 1);
	trade(z + 2, 1);
	trade(z + 4, 1);
	trade(z + 6, 1);
	trade(z, 2);
	trade(z + 1, 2);
	trade(z + 4, 2);
	trade(z + 5, 2);
	trade(z, 4);
	trade(z + 1, 4);
	trade(z + 2, 4);
	trade(z + 3, 4);
}

/* A square is transposed the same way in both directions. */
static __always_inline void c_lanes_to_blocks(cvec *z)
{
	c_blocks_to_lanes(z);
}

#endif
