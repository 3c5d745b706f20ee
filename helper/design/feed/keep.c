// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Dropping microphone i from a least-squares fit adds |z_i|^2 / A_ii to its error,
 * where z are the weights and A is the inverse of the normal equations. One step of
 * elimination on both then gives the fit of the others, exactly.
 */
#include "base/alloc.h"
#include "design/feed/feed.h"
#include "design/feed/tone.h"

/* The listener may face any way. */
#define YAWS 6
#define TARGETS (YAWS * PINNA_EARS)

/* Frequencies are judged in even ratios. */
#define BANDS 24
#define LOW_HZ 300
#define HIGH_HZ 12000

/* A's columns and then the weights for each target, for @size microphones. */
struct band {
	u32 size;
	double complex value[(PINNA_MAX_INPUTS + TARGETS) * PINNA_MAX_INPUTS];
};

static double complex *column(struct band *band, u32 index)
{
	return band->value + (size_t)index * band->size;
}

static u32 bin_of(const struct feed_solver *solver, u32 band)
{
	double low = LOW_HZ / solver->tone.bin_hz;
	double high = fmin(HIGH_HZ / solver->tone.bin_hz, 0.9 * solver->bins);

	return (u32)(low * pow(high / low, band / (BANDS - 1.0)));
}

static int fill_bands(struct band *bands, struct feed_solver *solver)
{
	u32 size = solver->channels;

	for (u32 i = 0; i < BANDS; i++) {
		bands[i].size = size;
		fit_invert(&solver->fit[bin_of(solver, i)], bands[i].value);
	}
	for (u32 target = 0; target < TARGETS; target++) {
		u32 ear = target % PINNA_EARS;
		struct pose pose = { .yaw_deg = 360.0 * target / TARGETS };
		int err = ear ? 0 : solver_weigh(solver, pose);

		if (err)
			return err;
		for (u32 i = 0; i < BANDS; i++)
			memcpy(column(&bands[i], size + target),
			       solver_weights(solver, ear, bin_of(solver, i)),
			       size * sizeof(double complex));
	}
	return 0;
}

static double loss_without(struct band *band, u32 microphone)
{
	double power = 0;

	for (u32 i = 0; i < TARGETS; i++)
		power += pow(cabs(column(band, band->size + i)[microphone]), 2);
	return power / creal(column(band, microphone)[microphone]);
}

static u32 least_useful(struct band *bands, u64 dropped)
{
	double least = INFINITY;
	u32 choice = __ffs64(~dropped);

	for (u32 i = 0; i < bands->size; i++) {
		double loss = 0;

		if (dropped & BIT_ULL(i))
			continue;
		for (u32 band = 0; band < BANDS; band++)
			loss += loss_without(&bands[band], i);
		if (loss < least) {
			least = loss;
			choice = i;
		}
	}
	return choice;
}

static void eliminate(struct band *band, u32 microphone)
{
	const double complex *pivot = column(band, microphone);

	for (u32 i = 0; i < band->size + TARGETS; i++) {
		double complex *other = column(band, i);
		double complex factor = other[microphone] / pivot[microphone];

		for (u32 j = 0; i != microphone && j < band->size; j++)
			other[j] -= factor * pivot[j];
	}
}

static void remove_receivers(struct array *array, u64 dropped)
{
	struct source *source = &array->source;
	u32 receivers = source->shape.receivers, count = 0;
	size_t taps = source->shape.taps, kept = 0;

	for (size_t i = 0; i < source_responses(&source->shape); i++) {
		if (dropped & BIT_ULL(i % receivers))
			continue;
		memmove(source->samples + kept * taps,
			source->samples + i * taps, taps * sizeof(float));
		source->delay_frames[kept++] = source->delay_frames[i];
	}
	for (u32 i = 0; i < receivers; i++)
		if (!(dropped & BIT_ULL(i)))
			array->channel[count++] = array->channel[i];
	source->shape.receivers = count;
}

int array_keep(struct profile *profile, u32 count)
{
	struct feed_solver *solver __free(solver) = NULL;
	struct band *bands __free(free) = NULL;
	struct profile plain = *profile;
	u64 dropped = 0;
	int err;

	if (profile->array.source.shape.receivers <= count)
		return 0;
	/* Equalised, every band counts alike. */
	design_options_init(&plain.options);
	plain.options.equalise = EQUALISE_ON;
	bands = alloc_array(struct band, BANDS);
	if (!bands)
		return -ENOMEM;
	err = solver_create(&solver, &plain, PINNA_DEFAULT_RATE, 0);
	if (!err)
		err = feed_tone_choose(solver, &plain);
	if (!err)
		err = fill_bands(bands, solver);
	if (err)
		return err;
	for (u32 left = solver->channels; left > count; left--) {
		u32 microphone = least_useful(bands, dropped);

		dropped |= BIT_ULL(microphone);
		for (u32 i = 0; i < BANDS; i++)
			eliminate(&bands[i], microphone);
	}
	remove_receivers(&profile->array, dropped);
	return 0;
}
