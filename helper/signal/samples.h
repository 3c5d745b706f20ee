/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Simple measures of a run of samples, and fades. */
#ifndef PINNA_SIGNAL_SAMPLES_H
#define PINNA_SIGNAL_SAMPLES_H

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

/* Where a response first reaches @share, at most 1, of its peak. */
static inline size_t onset_at(const float *samples, size_t count, float share)
{
	float level = share * peak_of(samples, count);
	size_t onset = 0;

	while (onset + 1 < count && fabsf(samples[onset]) < level)
		onset++;
	return onset;
}

static inline size_t onset_of(const float *samples, size_t count)
{
	return onset_at(samples, count, 0.25F);
}

/* Where either of two responses first reaches @share of the higher peak. */
static inline size_t onset_of_pair(const float *left, const float *right,
				   size_t count, float share)
{
	float level =
		share * fmaxf(peak_of(left, count), peak_of(right, count));
	size_t onset = 0;

	while (onset + 1 < count && fabsf(left[onset]) < level &&
	       fabsf(right[onset]) < level)
		onset++;
	return onset;
}

static inline void add_scaled(float *sum, const float *samples, size_t count,
			      double gain)
{
	for (size_t i = 0; i < count; i++)
		sum[i] = (float)(sum[i] + gain * samples[i]);
}

/* Half a Hann window: from 0 up to 1 as @part goes from 0 to 1, and level outside. */
static inline double hann_rise(double part)
{
	return 0.5 - 0.5 * cos(M_PI * fmin(fmax(part, 0), 1));
}

static inline double hann_fall(double part)
{
	return 1 - hann_rise(part);
}

static inline void fade_out(float *samples, size_t count)
{
	for (size_t i = 0; i < count; i++)
		samples[i] *=
			(float)hann_fall(((double)i + 0.5) / (double)count);
}

static inline void fade_in(float *samples, size_t count)
{
	for (size_t i = 0; i < count; i++)
		samples[i] *=
			(float)hann_rise(((double)i + 0.5) / (double)count);
}

#endif
