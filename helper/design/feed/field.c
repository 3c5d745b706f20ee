// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/feed/field.h"
#include "design/source/survey.h"
#include "signal/samples.h"

#define HORIZON_POINTS 144
#define SPHERE_POINTS (FIT_MAX_DIRECTIONS - HORIZON_POINTS)

/* The horizon's share of the weight. */
#define ARRAY_HORIZON 0.95
#define AMBISONICS_HORIZON 0.8

/* A point in a hole of the grid adds next to no weight to the hole's edge. */
#define HOLE_DEG 20
#define HOLE_WEIGHT 1e-3

#define PROBES 256
#define LEVEL_PROBES 16
#define BEFORE_ARRIVAL_S 0.003
#define OVERSAMPLING 8

/* An array this much quieter than the head was not measured on the same scale. */
#define MAX_MAKEUP 10

static struct vector even_point(u32 point)
{
	if (point < SPHERE_POINTS)
		return vector_on_spiral(point, SPHERE_POINTS);
	return vector_from_angles(
		360.0 * (point - SPHERE_POINTS) / HORIZON_POINTS, 0);
}

static void vote(struct field *field, u32 index, struct vector direction,
		 double weight)
{
	u32 at = 0;

	while (at < field->count && field->index[at] != index)
		at++;
	field->count += at == field->count;
	field->index[at] = index;
	field->direction[at] = direction;
	field->scale[at] += weight;
}

/* Even points vote for their nearest measurements, so any grid weighs the same. */
int field_choose(struct field *field, const struct source *array)
{
	struct vector *measured __free(free) =
		array ? survey_directions(array) : NULL;
	double horizon = array ? ARRAY_HORIZON : AMBISONICS_HORIZON, total = 0;

	if (array && !measured)
		return -ENOMEM;
	for (u32 i = 0; i < FIT_MAX_DIRECTIONS; i++) {
		struct vector point = even_point(i);
		u32 index = array ? survey_nearest(array, measured, point) : i;
		struct vector direction = array ? measured[index] : point;
		double weight = i < SPHERE_POINTS ?
					(1 - horizon) / SPHERE_POINTS :
					horizon / HORIZON_POINTS;

		if (vector_angle_deg(point, direction) > HOLE_DEG)
			weight *= HOLE_WEIGHT;
		vote(field, index, direction, weight);
		total += weight;
	}
	for (u32 i = 0; i < field->count; i++)
		field->scale[i] = sqrt(field->scale[i] / total);
	return 0;
}

double field_arrival_s(const struct source *source)
{
	const struct source_shape *shape = &source->shape;
	double frames = 0, count = 0;

	for (u32 i = 0; i < shape->count; i += shape->count / PROBES + 1) {
		for (u32 j = 0; j < shape->receivers; j++) {
			const float *taps = source_response(source, i, j);

			if (peak_of(taps, shape->taps) == 0)
				continue;
			frames += (double)onset_of(taps, shape->taps) +
				  source_delay(source, i, j);
			count++;
		}
	}
	return frames / fmax(count, 1) / shape->rate;
}

static int find_middle_gain(double *gain, const struct source *source)
{
	const struct source_shape *shape = &source->shape;
	double power = 0, count = 0;

	for (u32 i = 0; i < shape->count;
	     i += shape->count / LEVEL_PROBES + 1) {
		for (u32 j = 0; j < shape->receivers; j++) {
			struct spectrum one __free(spectrum) = { 0 };

			if (spectrum_of(&one, source_response(source, i, j),
					shape->taps, shape->rate))
				return -ENOMEM;
			power += pow(spectrum_middle_gain(&one), 2);
			count++;
		}
	}
	*gain = sqrt(power / count);
	return 0;
}

int field_scale(double *scale, const struct source *array,
		const struct source *head)
{
	double have, want;

	if (find_middle_gain(&have, array) || find_middle_gain(&want, head))
		return -ENOMEM;
	*scale = have > 0 && have * MAX_MAKEUP < want ? have / want : 1;
	return 0;
}

/* One that has the wanted bins, or else has so many that lines can join them. */
static u32 transform_size(u32 frames, u32 rate, double bin_hz)
{
	u32 size = spectrum_size_for(max_t(u32, frames, rate / bin_hz));

	return fmod(size * bin_hz, rate) == 0 ?
		       size :
		       spectrum_size_for((u64)OVERSAMPLING * frames);
}

int field_response(struct spectrum *response, const struct source *array,
		   u32 index, u32 receiver, double arrival_s)
{
	const struct source_shape *shape = &array->shape;
	double arrival =
		arrival_s * shape->rate - source_delay(array, index, receiver);
	u32 first = (u32)clamp_t(double,
				 arrival - BEFORE_ARRIVAL_S * shape->rate, 0,
				 shape->taps - 1);
	u32 frames =
		min_t(u32, shape->taps - first, shape->rate / response->bin_hz);
	double complex step = cexp(2 * I * M_PI * response->bin_hz *
				   (arrival - first) / shape->rate);
	struct spectrum fine __free(spectrum) = { 0 };
	double complex turn = 1;

	if (spectrum_transform(
		    &fine, source_response(array, index, receiver) + first,
		    frames,
		    transform_size(frames, shape->rate, response->bin_hz),
		    shape->rate))
		return -ENOMEM;
	for (u32 i = 0; i < response->bins; i++) {
		response->value[i] =
			turn * spectrum_at(&fine, i * response->bin_hz);
		turn *= step;
	}
	return 0;
}
