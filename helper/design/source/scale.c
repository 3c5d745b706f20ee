// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The samples stay as they are, and are only said to have another rate; those from behind are
 * stretched if they differ. Either scales the interaural delay too, so each ear's stated delay
 * makes up the difference.
 */
#include <math.h>

#include "base/alloc.h"
#include "design/source/scale.h"
#include "signal/delay.h"
#include "signal/vector.h"

/* Rates with no large common divisor would make the resampler's padding long. */
#define RATE_STEP_HZ 50

/* One scale gives way to the other within 30 degrees of the ears' axis. */
#define BLEND_SINE 0.5

/* By how many frames the right ear's sound comes later. */
static double interaural_frames(const struct source *source, u32 index)
{
	struct direct_sound direct = source_direct(source, index);

	return direct_sound_near_lag(&direct) + source_delay(source, index, 1) -
	       source_delay(source, index, 0);
}

/* Each ear's sound arrives when it did. */
static void scale_backs(struct source *scaled, const struct source *source,
			double ratio)
{
	for (u32 i = 0; i < source->shape.count; i++) {
		const struct position *at = &source->position[i];
		double ahead =
			vector_from_angles(at->azimuth_deg, at->elevation_deg)
				.x;
		double share =
			clamp_t(double, (1 - ahead / BLEND_SINE) / 2, 0, 1);

		for (u32 ear = 0; share > 0 && ear < PINNA_EARS; ear++)
			delay_stretch(source_response(scaled, i, ear),
				      source_response(source, i, ear),
				      source->shape.taps,
				      source_onset(source, i, ear),
				      pow(ratio, share));
	}
}

static void set_delays(float *delay, const struct source *scaled,
		       const struct source *source, double factor)
{
	double least = 0;

	for (u32 i = 0; i < source->shape.count; i++) {
		double before = interaural_frames(source, i);
		double more = factor * before -
			      (scaled->samples == source->samples ?
				       before :
				       interaural_frames(scaled, i));

		delay[(size_t)i * PINNA_EARS] =
			(float)(source_delay(source, i, 0) - more / 2);
		delay[(size_t)i * PINNA_EARS + 1] =
			(float)(source_delay(source, i, 1) + more / 2);
		least = fmin(least, -fabs(more) / 2);
	}
	for (size_t i = 0; i < source_responses(&source->shape); i++)
		delay[i] -= (float)floor(least);
}

int scale_source(struct source *source, float **made, struct head_fit fit)
{
	bool backs_differ = fit.back_scale != 0 &&
			    fit.back_scale != fit.ear_scale;
	size_t responses = source_responses(&source->shape);
	size_t samples = backs_differ ? source_samples(&source->shape) : 0;
	struct source scaled = *source;
	u32 rate = source->shape.rate;

	if (head_fit_is_plain(fit))
		return 0;
	if (fit.ear_scale != 1)
		rate = RATE_STEP_HZ *
		       (u32)lround(rate * fit.ear_scale / RATE_STEP_HZ);
	*made = alloc_array(float, responses + samples);
	if (!*made)
		return -ENOMEM;
	if (backs_differ) {
		scaled.samples = memcpy(*made + responses, source->samples,
					samples * sizeof(float));
		scale_backs(&scaled, source, fit.back_scale / fit.ear_scale);
	}
	set_delays(*made, &scaled, source,
		   fit.head_width * rate / source->shape.rate);
	scaled.shape.rate = rate;
	scaled.delay_frames = *made;
	*source = scaled;
	return 0;
}
