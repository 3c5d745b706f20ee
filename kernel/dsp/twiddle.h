/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The shape of the engine's FFT, and its table of twiddle factors.
 *
 * A window of 2N real samples is taken as N complex ones, the older half real
 * and the newer half imaginary, and as a polynomial modulo x^N - i. Multiplying
 * two of those is negacyclic convolution of length 2N, whose newer half is what
 * overlap-save wants. So each real signal has a transform of its own with no
 * untangling pass and no special bins.
 *
 * The transform splits x^m - c into factors over and over. Each block of a pass
 * thus has one set of twiddles, and bins are left in the order in which they
 * fall out: a product of spectra does not care. The passes are an optional one
 * of radix 8, then radix 4 down to blocks of 8 points, then a last of radix 8.
 * Radix 8 is a step of radix 2 and two of radix 4.
 */
#ifndef PINNA_DSP_TWIDDLE_H
#define PINNA_DSP_TWIDDLE_H

#include "port.h"

struct pinna_complex {
	s32 re;
	s32 im;
};

/* Twiddles for each block of a pass. */
#define PINNA_RADIX4_TWIDDLES 3
#define PINNA_RADIX8_TWIDDLES 7

/**
 * struct pinna_twiddles - the factors for one size of transform
 * @points: N, a power of two from 32
 * @early: for all passes but the last: pass by pass, block by block
 * @last: for the last pass: [PINNA_RADIX8_TWIDDLES][@points / 8], so that a
 *	vector can hold those of neighbouring blocks
 *
 * Factors are Q31 for radix 2 and Q30 for radix 4: the high half of a product
 * is then already divided by the radix.
 */
struct pinna_twiddles {
	u32 points;
	struct pinna_complex *early;
	struct pinna_complex *last;
};

/* Radix 4 takes two bits at a time, so an odd number needs a pass of radix 8. */
static inline bool pinna_twiddles_open_with_8(u32 points)
{
	return __ffs64(points / 8) % 2;
}

/**
 * pinna_twiddles_init() - compute the factors
 * @twiddles: the table
 * @storage: aligned room for @points factors
 * @points: N
 */
void pinna_twiddles_init(struct pinna_twiddles *twiddles,
			 struct pinna_complex *storage, u32 points);

#endif
