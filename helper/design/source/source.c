// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "design/source/source.h"
#include "signal/samples.h"

/* Raw 32-bit samples pass; netCDF's mark for data never written does not. */
#define MAX_SAMPLE 1e10F

/* Under this, what a design takes for the end of a decay would be the sound itself. */
#define MIN_PEAK 1e-15F

int source_check_size(const struct source_shape *shape)
{
	u32 max_count = shape->kind != SOURCE_HEAD ? PINNA_MAX_INPUTS :
						     SOURCE_MAX_COUNT;

	if (!shape->count || !shape->receivers || !shape->taps)
		return failure(ENODATA, "holds no responses; use another file");
	if (shape->rate < SOURCE_MIN_RATE || shape->rate > SOURCE_MAX_RATE)
		return failure(
			ERANGE,
			"its rate of %u Hz is outside %u to %u Hz; resample it",
			shape->rate, SOURCE_MIN_RATE, SOURCE_MAX_RATE);
	if (shape->taps > PINNA_MAX_TAPS)
		return failure(
			E2BIG,
			"its responses have %u taps and the limit is %u; shorten them",
			shape->taps, PINNA_MAX_TAPS);
	if (shape->count > max_count)
		return failure(
			E2BIG,
			"has %u measurements and the limit is %u; use fewer",
			shape->count, max_count);
	if ((double)shape->count * shape->receivers * shape->taps >
	    SOURCE_MAX_SAMPLES)
		return failure(
			E2BIG,
			"has more than the limit of %u samples; use fewer or shorter responses",
			SOURCE_MAX_SAMPLES);
	return 0;
}

int source_check_shape(const struct source_shape *shape)
{
	if (shape->receivers != PINNA_EARS)
		return failure(
			EINVAL,
			"has %u receivers, not two ears; use a binaural measurement",
			shape->receivers);
	return source_check_size(shape);
}

int source_alloc(struct source *source, const struct source_shape *shape)
{
	int err = source_check_size(shape);

	if (err)
		return err;
	source->shape = *shape;
	source->position = alloc_array(struct position, shape->count);
	source->delay_frames = alloc_array(float, source_responses(shape));
	source->samples = alloc_array(float, source_samples(shape));
	return source->position && source->delay_frames && source->samples ?
		       0 :
		       -ENOMEM;
}

static bool position_is_valid(const struct position *position)
{
	return isfinite(position->azimuth_deg) &&
	       isfinite(position->elevation_deg) &&
	       isfinite(position->distance_m) && position->distance_m >= 0;
}

int source_check(const struct source *source)
{
	const struct source_shape *shape = &source->shape;
	float peak = peak_of(source->samples, source_samples(shape));

	if (peak > MAX_SAMPLE)
		return failure(
			EDOM,
			"has samples that are missing or not finite; get an undamaged copy");
	if (peak < MIN_PEAK)
		return failure(ENODATA,
			       "its responses are silent; use another file");
	if (peak_of(source->delay_frames, source_responses(shape)) >
	    PINNA_MAX_TAPS)
		return failure(
			EDOM,
			"has a delay that is not finite or is past %u samples; correct it",
			PINNA_MAX_TAPS);
	for (u32 i = 0; i < shape->count; i++)
		if (!position_is_valid(&source->position[i]))
			return failure(
				EDOM,
				"the position of measurement %u is not valid; correct it",
				i + 1);
	return 0;
}

void source_keep(struct source *source, u32 first, u32 count)
{
	struct source_shape *shape = &source->shape;

	shape->count = count;
	memmove(source->position, source->position + first,
		count * sizeof(*source->position));
	memmove(source->delay_frames,
		source->delay_frames + (size_t)first * shape->receivers,
		source_responses(shape) * sizeof(float));
	memmove(source->samples, source_response(source, first, 0),
		source_samples(shape) * sizeof(float));
}

void source_release(struct source *source)
{
	free(source->position);
	free(source->delay_frames);
	free(source->samples);
	*source = (struct source){ 0 };
}
