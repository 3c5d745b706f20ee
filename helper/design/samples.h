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

#endif
