/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The operations of vec_c.h that move data between the lanes of AVX2. */
#ifndef PINNA_DSP_VEC_AVX2_H
#define PINNA_DSP_VEC_AVX2_H

#define LANES ((size_t)4)

#include "vec_x86.h"

static __always_inline void c_store_zipped(struct pinna_complex *to,
					   const s32 *re, const s32 *im)
{
	cvec a = c_load(re), b = c_load(im);

	c_store(to, vec_pick(a, b, 0, 8, 1, 9, 2, 10, 3, 11));
	c_store(to + LANES, vec_pick(a, b, 4, 12, 5, 13, 6, 14, 7, 15));
}

static __always_inline cvec c_times_i(cvec z)
{
	cvec signs = { -1, 1, -1, 1, -1, 1, -1, 1 };

	z = vec_pick(z, z, 1, 0, 3, 2, 5, 4, 7, 6);
	asm("vpsignd %2, %1, %0" : "=v"(z) : "v"(z), "v"(signs));
	return z;
}

static __always_inline cvec c_high(wvec re, wvec im)
{
	cvec z;

	asm("vpblendd $0xaa, %2, %1, %0" : "=v"(z) : "v"(re >> 32), "v"(im));
	return z;
}

/* Rows lie @in_step apart, and the columns are left @out_step apart. */
static __always_inline void transpose4(cvec *out, size_t out_step,
				       const cvec *in, size_t in_step)
{
	wvec a = (wvec)in[0], b = (wvec)in[in_step];
	wvec c = (wvec)in[2 * in_step], d = (wvec)in[3 * in_step];
	wvec ab_even = vec_pick(a, b, 0, 4, 2, 6);
	wvec ab_odd = vec_pick(a, b, 1, 5, 3, 7);
	wvec cd_even = vec_pick(c, d, 0, 4, 2, 6);
	wvec cd_odd = vec_pick(c, d, 1, 5, 3, 7);

	out[0] = (cvec)vec_pick(ab_even, cd_even, 0, 1, 4, 5);
	out[out_step] = (cvec)vec_pick(ab_odd, cd_odd, 0, 1, 4, 5);
	out[2 * out_step] = (cvec)vec_pick(ab_even, cd_even, 2, 3, 6, 7);
	out[3 * out_step] = (cvec)vec_pick(ab_odd, cd_odd, 2, 3, 6, 7);
}

static __always_inline void c_blocks_to_lanes(cvec *z)
{
	cvec in[8] = { z[0], z[1], z[2], z[3], z[4], z[5], z[6], z[7] };

	transpose4(z, 1, in, 2);
	transpose4(z + 4, 1, in + 1, 2);
}

static __always_inline void c_lanes_to_blocks(cvec *z)
{
	cvec in[8] = { z[0], z[1], z[2], z[3], z[4], z[5], z[6], z[7] };

	transpose4(z, 2, in, 1);
	transpose4(z + 1, 2, in + 4, 1);
}

#endif
