/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The frequency response of a path. */
#ifndef PINNA_DESIGN_SPECTRUM_H
#define PINNA_DESIGN_SPECTRUM_H

#include <complex.h>

#include "base/cleanup.h"
#include "base/types.h"

/**
 * struct spectrum - a Fourier transform, from 0 Hz to half the rate
 * @bins: how many values
 * @bin_hz: the step between them
 * @value: the complex gain at each
 */
struct spectrum {
	u32 bins;
	double bin_hz;
	double complex *value;
};

/**
 * spectrum_of() - transform a response, in steps of a few hertz at most
 * @spectrum: zeroed; receives it
 * @taps: the response
 * @count: its length
 * @rate: in Hz
 *
 * Return: 0 or -ENOMEM.
 */
int spectrum_of(struct spectrum *spectrum, const float *taps, u32 count,
		u32 rate);

/* The mean power gain for pink noise between two frequencies, above 0 Hz. */
double spectrum_pink_power(const struct spectrum *spectrum, double low_hz,
			   double high_hz);

void spectrum_release(struct spectrum *spectrum);
DEFINE_FREE(spectrum, struct spectrum, spectrum_release(&_T))

#endif
