/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Simple measures of a run of samples. */
#ifndef PINNA_DESIGN_SAMPLES_H
#define PINNA_DESIGN_SAMPLES_H

#include <math.h>
#include <stddef.h>

static inline double energy_of(const float *samples, size_t count)
{
	double energy = 0;

	for (size_t i = 0; i < count; i++)
		energy += (double)samples[i] * samples[i];
	return energy;
}

/* The greatest magnitude; a value that is not a number counts as infinite. */
static inline float peak_of(const float *samples, size_t count)
{
	float peak = 0;

	for (size_t i = 0; i < count; i++) {
		if (isnan(samples[i]))
			return INFINITY;
		if (fabsf(samples[i]) > peak)
			peak = fabsf(samples[i]);
	}
	return peak;
}

/* Where a response first reaches a quarter of its peak. */
static inline size_t onset_of(const float *samples, size_t count)
{
	float level = peak_of(samples, count) / 4;
	size_t onset = 0;

	while (onset + 1 < count && fabsf(samples[onset]) < level)
		onset++;
	return onset;
}

/* Half a Hann window, from 1 down to 0. */
static inline void fade_out(float *samples, size_t count)
{
	for (size_t i = 0; i < count; i++)
		samples[i] *= (float)(0.5 + 0.5 * cos(M_PI * ((double)i + 0.5) /
						      (double)count));
}

/* The other half, from 0 up to 1. */
static inline void fade_in(float *samples, size_t count)
{
	for (size_t i = 0; i < count; i++)
		samples[i] *= (float)(0.5 - 0.5 * cos(M_PI * ((double)i + 0.5) /
						      (double)count));
}

#endif
