// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "design/feed/field.h"
#include "design/feed/residual.h"
#include "design/source/interpolator.h"
#include "signal/units.h"

/* Half of these frequencies lie between those of the fit. */
#define MAX_BIN_HZ 47
#define TOP_OF_RATE 0.45
#define HEAD_S 0.02

/**
 * struct gauge - the means to measure one direction after another
 * @array: the microphones
 * @arrival_s: of their sound
 * @scale: of the head, see field_scale()
 * @interpolator: the head
 * @path: the filter's, by microphone and ear
 * @sum: what each ear gets
 * @heard: the mean power of that
 * @scratch: room for one response
 * @diffuse: the mean power of a microphone
 */
struct gauge {
	const struct source *array;
	double arrival_s;
	double scale;
	struct interpolator *interpolator;
	struct spectrum path[PINNA_MAX_INPUTS][PINNA_EARS];
	struct spectrum sum[PINNA_EARS];
	struct spectrum heard[PINNA_EARS];
	struct spectrum scratch;
	struct spectrum diffuse;
};

static void gauge_release(struct gauge *gauge)
{
	interpolator_free(gauge->interpolator);
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		for (u32 i = 0; i < PINNA_MAX_INPUTS; i++)
			spectrum_release(&gauge->path[i][ear]);
		spectrum_release(&gauge->sum[ear]);
		spectrum_release(&gauge->heard[ear]);
	}
	spectrum_release(&gauge->scratch);
	spectrum_release(&gauge->diffuse);
}

DEFINE_FREE(gauge, struct gauge, gauge_release(&_T))

static int gauge_init(struct gauge *gauge, const struct profile *profile,
		      const struct matrix *matrix)
{
	u32 rate = matrix->rate, size = spectrum_size_for(rate / MAX_BIN_HZ);

	gauge->array = &profile->array.source;
	if (field_scale(&gauge->scale, gauge->array, &profile->source))
		return -ENOMEM;
	gauge->arrival_s = field_arrival_s(gauge->array);
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		for (u32 i = 0; i < gauge->array->shape.receivers; i++) {
			u32 path = profile->array.channel[i] * PINNA_EARS + ear;

			if (spectrum_transform(&gauge->path[i][ear],
					       matrix_path(matrix, path),
					       matrix->taps, size, rate))
				return -ENOMEM;
		}
		if (spectrum_init(&gauge->sum[ear], size, rate) ||
		    spectrum_init(&gauge->heard[ear], size, rate))
			return -ENOMEM;
	}
	if (spectrum_init(&gauge->scratch, size, rate) ||
	    spectrum_init(&gauge->diffuse, size, rate))
		return -ENOMEM;
	gauge->interpolator =
		interpolator_create(&profile->source, &gauge->scratch, HEAD_S);
	return gauge->interpolator ? 0 : -ENOMEM;
}

static float ratio_db(double power, double reference)
{
	return (float)(power_to_db((power + POWER_FLOOR) /
				   (reference + POWER_FLOOR)));
}

static int synthesise(struct gauge *gauge, const struct residual *residual,
		      u32 index)
{
	u32 receivers = gauge->array->shape.receivers;
	struct spectrum *response = &gauge->scratch;

	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		memset(gauge->sum[ear].value, 0,
		       residual->bins * sizeof(double complex));
	for (u32 i = 0; i < receivers; i++) {
		if (field_response(response, gauge->array, index, i,
				   gauge->arrival_s))
			return -ENOMEM;
		for (u32 bin = 0; bin < residual->bins; bin++) {
			gauge->diffuse.value[bin] +=
				spectrum_power(response, bin) / receivers /
				residual->directions;
			for (u32 ear = 0; ear < PINNA_EARS; ear++)
				gauge->sum[ear].value[bin] +=
					response->value[bin] *
					gauge->path[i][ear].value[bin];
		}
	}
	return 0;
}

static int compare(struct gauge *gauge, struct residual *residual,
		   u32 direction, struct vector view)
{
	struct blend blend = interpolator_blend(gauge->interpolator, view);

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		float *db = residual_db(residual, direction, ear);

		if (interpolator_response(gauge->interpolator, &gauge->scratch,
					  &blend, ear))
			return -ENOMEM;
		for (u32 i = 0; i < residual->bins; i++) {
			double power = spectrum_power(&gauge->sum[ear], i);

			gauge->heard[ear].value[i] +=
				power / residual->directions;
			db[i] = ratio_db(power,
					 gauge->scale * gauge->scale *
						 spectrum_power(&gauge->scratch,
								i));
		}
	}
	return 0;
}

static void find_noise(const struct gauge *gauge, struct residual *residual,
		       u32 ear)
{
	float *db = residual->noise_db + (size_t)ear * residual->bins;

	for (u32 bin = 0; bin < residual->bins; bin++) {
		double power = 0;

		for (u32 i = 0; i < gauge->array->shape.receivers; i++)
			power += spectrum_power(&gauge->path[i][ear], bin);
		db[bin] = ratio_db(power * creal(gauge->diffuse.value[bin]),
				   creal(gauge->heard[ear].value[bin]));
	}
}

int feed_residual(struct residual *residual, const struct profile *profile,
		  const struct matrix *matrix, struct pose pose)
{
	const struct source *array = &profile->array.source;
	u32 rate = min_t(u32, array->shape.rate, profile->source.shape.rate);
	struct gauge gauge __free(gauge) = { 0 };
	struct field field = { 0 };
	int err = 0;

	if (gauge_init(&gauge, profile, matrix) || field_choose(&field, array))
		return -ENOMEM;
	residual->bin_hz = gauge.scratch.bin_hz;
	residual->bins = (u32)(TOP_OF_RATE * min_t(u32, rate, matrix->rate) /
			       residual->bin_hz);
	residual->directions = field.count;
	residual->position = alloc_array(struct position, field.count);
	residual->db = alloc_array(float, (size_t)field.count *PINNA_EARS *
						  residual->bins);
	residual->noise_db =
		alloc_array(float, (size_t)PINNA_EARS * residual->bins);
	if (!residual->position || !residual->db || !residual->noise_db)
		return -ENOMEM;
	for (u32 i = 0; !err && i < field.count; i++) {
		residual->position[i] = array->position[field.index[i]];
		err = synthesise(&gauge, residual, field.index[i]);
		if (!err)
			err = compare(&gauge, residual, i,
				      pose_view(pose, field.direction[i]));
	}
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		find_noise(&gauge, residual, ear);
	return err;
}
