/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Frequency responses, and the way back to taps. A spectrum that a function
 * fills must be zeroed, and functions that return int give 0 or -ENOMEM.
 */
#ifndef PINNA_SIGNAL_SPECTRUM_H
#define PINNA_SIGNAL_SPECTRUM_H

#include <complex.h>

#include "base/cleanup.h"
#include "base/types.h"

/**
 * struct spectrum - a Fourier transform, from 0 Hz to half the rate
 * @bins: how many values: half the transform's size, and one
 * @bin_hz: the step between them
 * @value: the complex gain at each
 */
struct spectrum {
	u32 bins;
	double bin_hz;
	double complex *value;
};

/* The least size of transform that holds @taps: a power of two. */
u32 spectrum_size_for(u64 taps);

/* The same, if that has steps of a few hertz at most. */
u32 spectrum_fine_size(u32 taps, u32 rate);

static inline u32 spectrum_size(const struct spectrum *spectrum)
{
	return 2 * (spectrum->bins - 1);
}

static inline double spectrum_power(const struct spectrum *spectrum, u32 bin)
{
	double complex value = spectrum->value[bin];

	return creal(value) * creal(value) + cimag(value) * cimag(value);
}

/* These read on a straight line between bins; above the last, they give 0. */
double complex spectrum_at(const struct spectrum *spectrum, double hz);
double spectrum_power_at(const struct spectrum *spectrum, double hz);

/* All zero, for a @size from spectrum_size_for(). */
int spectrum_init(struct spectrum *spectrum, u32 size, u32 rate);

/* Of @count taps, padded or cut to @size. */
int spectrum_transform(struct spectrum *spectrum, const float *taps, u32 count,
		       u32 size, u32 rate);

/* The same, in steps of a few hertz at most. */
int spectrum_of(struct spectrum *spectrum, const float *taps, u32 count,
		u32 rate);

/* Writes the first @count taps, which are at most the transform's size. */
int spectrum_to_taps(const struct spectrum *spectrum, float *taps, u32 count);

/* Passes @count taps through @filter in place; the convolution is circular. */
int spectrum_filter(const struct spectrum *filter, float *taps, u32 count);

/* Keeps the magnitudes, down to -200 dB, and gives them minimum phase. */
int spectrum_minimum_phase(struct spectrum *spectrum);

/* Keeps only magnitudes: the RMS over a band @octaves wide around each bin. */
int spectrum_smooth(struct spectrum *spectrum, double octaves);

/* Adds @weight times the power of @taps to @sum, which thus holds powers. */
int spectrum_add_power(struct spectrum *sum, const float *taps, u32 count,
		       double weight);

/* Turns such a sum into magnitudes, as spectrum_smooth() gives them. */
int spectrum_smooth_power(struct spectrum *sum, double octaves);

/* The mean power gain for pink noise between two frequencies, above 0 Hz. */
double spectrum_pink_power(const struct spectrum *spectrum, double low_hz,
			   double high_hz);

/* The RMS gain for pink noise at middle frequencies. */
double spectrum_middle_gain(const struct spectrum *spectrum);

void spectrum_release(struct spectrum *spectrum);
DEFINE_FREE(spectrum, struct spectrum, spectrum_release(&_T))

#endif
