/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Second-order filters, by Robert Bristow-Johnson's formulae. */
#ifndef PINNA_SIGNAL_BIQUAD_H
#define PINNA_SIGNAL_BIQUAD_H

#include <complex.h>

#include "base/types.h"

/*
 * A band-pass peaks at 0 dB. A shelf is halfway up at its frequency. The last two are
 * of the first order, and have no Q.
 */
enum biquad_type {
	BIQUAD_PEAK,
	BIQUAD_LOW_SHELF,
	BIQUAD_HIGH_SHELF,
	BIQUAD_LOW_PASS,
	BIQUAD_HIGH_PASS,
	BIQUAD_BAND_PASS,
	BIQUAD_NOTCH,
	BIQUAD_ALL_PASS,
	BIQUAD_LOW_PASS_1,
	BIQUAD_HIGH_PASS_1,
};

/* (b0 + b1 / z + b2 / z^2) / (a0 + a1 / z + a2 / z^2) */
struct biquad {
	double b[3];
	double a[3];
};

/* @hz is under half of @rate; only peaks and shelves use @gain_db. */
struct biquad biquad_make(enum biquad_type type, double hz, double q,
			  double gain_db, u32 rate);

double complex biquad_response(const struct biquad *biquad, double hz,
			       u32 rate);

/* Filters in place, from rest. */
void biquad_run(const struct biquad *biquad, float *samples, size_t count);

#endif
