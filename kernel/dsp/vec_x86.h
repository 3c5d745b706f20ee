/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Those operations of vec_c.h that x86 spells alike at every vector width. */
#ifndef PINNA_DSP_VEC_X86_H
#define PINNA_DSP_VEC_X86_H

#include "vec_gnu.h"

/* vpmuldq reads the low half of each 64 bits, and ignores the high. */
typedef cvec hvec;

static __always_inline hvec h_re(cvec z)
{
	return z;
}

static __always_inline hvec h_im(cvec z)
{
	return (hvec)((wvec)z >> 32);
}

static __always_inline hvec h_splat(s32 value)
{
	return c_splat(value);
}

static __always_inline hvec h_load(const s32 *from)
{
	hvec h;

	asm("vpmovzxdq %1, %0" : "=v"(h) : "m"(*(const s32(*)[LANES])from));
	return h;
}

static __always_inline wvec w_mul(hvec a, hvec b)
{
	wvec product;

	asm("vpmuldq %2, %1, %0" : "=v"(product) : "v"(a), "v"(b));
	return product;
}

static __always_inline wvec w_mul_add(wvec sum, hvec a, hvec b)
{
	return sum + w_mul(a, b);
}

static __always_inline wvec w_mul_sub(wvec sum, hvec a, hvec b)
{
	return sum - w_mul(a, b);
}

/* A count in each lane is faster than the one count that compilers choose. */
static __always_inline wvec w_shl(wvec w, u32 bits)
{
	asm("vpsllvq %2, %1, %0" : "=v"(w) : "v"(w), "v"((wvec){ 0 } + bits));
	return w;
}

static __always_inline cvec c_shr_by(cvec z, u32 bits)
{
	asm("vpsravd %2, %1, %0" : "=v"(z) : "v"(z), "v"(c_splat((s32)bits)));
	return z;
}

static __always_inline cvec c_abs(cvec z)
{
	asm("vpabsd %1, %0" : "=v"(z) : "v"(z));
	return z;
}

#endif
