// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The samples stay as they are, and are only said to have another rate. That scales the
 * interaural delay too, so each ear's stated delay makes up the difference.
 */
#include "base/alloc.h"
#include "design/source/scale.h"
#include "signal/samples.h"

/* Rates with no large common divisor would make the resampler's padding long. */
#define RATE_STEP_HZ 50

#define MAX_LAG_S 0.0011
#define DIRECT_S 0.004

/* The ear takes its delay from the waves under about 1.5 kHz. */
#define SMOOTHING_S 0.00015
#define SMOOTHING_PASSES 2

#define MAX_FRAMES 2048
_Static_assert(MAX_FRAMES > (int)((MAX_LAG_S + DIRECT_S) * SOURCE_MAX_RATE),
	       "the direct sound fits");

/* Fills @count frames of @low with the low band of what @taps has of them. */
static void take_low_band(float *low, u32 count, const float *taps,
			  u32 available, u32 rate)
{
	float share = (float)(1 - exp(-1 / (SMOOTHING_S * rate)));
	float state[SMOOTHING_PASSES] = { 0 };

	for (u32 i = 0; i < count; i++) {
		low[i] = i < available ? taps[i] : 0;
		for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
			state[pass] += share * (low[i] - state[pass]);
			low[i] = state[pass];
		}
	}
}

static double correlation(const float *left, const float *right, int count,
			  int lag)
{
	double sum = 0;

	for (int i = max_t(int, 0, -lag); i < min_t(int, count, count - lag);
	     i++)
		sum += left[i] * right[i + lag];
	return sum;
}

/* Climbs from @lag to the nearest peak of the correlation, and finds its top between frames. */
static double climb(const float *left, const float *right, int count, int lag,
		    int limit)
{
	double before = correlation(left, right, count, lag - 1);
	double at = correlation(left, right, count, lag);
	double after = correlation(left, right, count, lag + 1);

	for (; after > at && lag < limit; lag++) {
		before = at;
		at = after;
		after = correlation(left, right, count, lag + 2);
	}
	for (; before > at && lag > -limit; lag--) {
		after = at;
		at = before;
		before = correlation(left, right, count, lag - 2);
	}
	if (at <= before || at < after)
		return lag;
	return lag + (after - before) / (2 * (2 * at - before - after));
}

/* By how many frames the right ear's sound comes later. */
static double interaural_frames(const struct source *source, u32 index)
{
	const struct source_shape *shape = &source->shape;
	int limit = (int)(MAX_LAG_S * shape->rate),
	    count = limit + (int)(DIRECT_S * shape->rate);
	float low[PINNA_EARS][MAX_FRAMES];
	int onset[PINNA_EARS], first;

	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		onset[ear] = (int)onset_of(source_response(source, index, ear),
					   shape->taps);
	first = max_t(int, 0, min_t(int, onset[0], onset[1]) - limit / 2);
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		take_low_band(low[ear], count,
			      source_response(source, index, ear) + first,
			      shape->taps - first, shape->rate);
	return climb(low[0], low[1], count,
		     clamp_t(int, onset[1] - onset[0], -limit, limit), limit) +
	       source_delay(source, index, 1) - source_delay(source, index, 0);
}

int scale_source(struct source *source, float **delays, double ear_scale,
		 double head_width)
{
	u32 rate = source->shape.rate;
	double least = 0;
	float *delay;

	if (ear_scale == 1 && head_width == 1)
		return 0;
	if (ear_scale != 1)
		rate = RATE_STEP_HZ *
		       (u32)lround(rate * ear_scale / RATE_STEP_HZ);
	delay = alloc_array(float, source_responses(&source->shape));
	if (!delay)
		return -ENOMEM;
	for (u32 i = 0; i < source->shape.count; i++) {
		double more = interaural_frames(source, i) *
			      (head_width * rate / source->shape.rate - 1);

		delay[(size_t)i * PINNA_EARS] =
			(float)(source_delay(source, i, 0) - more / 2);
		delay[(size_t)i * PINNA_EARS + 1] =
			(float)(source_delay(source, i, 1) + more / 2);
		least = fmin(least, -fabs(more) / 2);
	}
	for (size_t i = 0; i < source_responses(&source->shape); i++)
		delay[i] -= (float)floor(least);
	source->shape.rate = rate;
	source->delay_frames = delay;
	*delays = delay;
	return 0;
}
