// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The window spares the bass. What rings there for long is the crossover to LFE
 * or a headphone correction as often as a room, and it masks little of speech.
 */
#include "base/alloc.h"
#include "base/error.h"
#include "design/source/speakers.h"
#include "design/stages/dialogue.h"
#include "design/stages/stereo.h"
#include "signal/biquad.h"
#include "signal/samples.h"
#include "signal/units.h"

#define THRESHOLD_DB 3
#define FLAT_S 0.015

/* The window's fall at the threshold, and the rise in level that halves it. */
#define LONGEST_FALL_S 0.12
#define HALVING_DB 3

#define BASS_HZ 250

static void reverse(float *samples, u32 count)
{
	for (u32 i = 0; i < count / 2; i++) {
		float kept = samples[i];

		samples[i] = samples[count - 1 - i];
		samples[count - 1 - i] = kept;
	}
}

/* Forwards and backwards, so that the bass stays in phase with the rest. */
static void keep_bass(float *samples, u32 count, u32 rate)
{
	struct biquad low_pass =
		biquad_make(BIQUAD_LOW_PASS, BASS_HZ, M_SQRT1_2, 0, rate);

	for (int pass = 0; pass < 2; pass++) {
		biquad_run(&low_pass, samples, count);
		reverse(samples, count);
	}
}

/* Fades @path out over @fall taps from @start, and gives back the bass of the loss. */
static int dry_path(struct matrix *matrix, u32 path, u32 start, double fall)
{
	float *lost __free(free) = alloc_array(float, matrix->taps);
	float *taps = matrix_path(matrix, path);

	if (!lost)
		return -ENOMEM;
	for (u32 i = start; i < matrix->taps; i++) {
		lost[i] = (float)(taps[i] * hann_rise((i - start) / fall));
		taps[i] -= lost[i];
	}
	keep_bass(lost, matrix->taps, matrix->rate);
	for (u32 i = start; i < matrix->taps; i++)
		taps[i] += lost[i];
	return 0;
}

static int dry(struct matrix *matrix, u32 left, double gain_db)
{
	double fall = LONGEST_FALL_S * matrix->rate *
		      exp2((THRESHOLD_DB - gain_db) / HALVING_DB);
	u32 onset =
		max_t(u32, onset_of(matrix_path(matrix, left), matrix->taps),
		      onset_of(matrix_path(matrix, left + 1), matrix->taps));
	u32 start = onset + (u32)(FLAT_S * matrix->rate);
	int err = dry_path(matrix, left, start, fall);

	return err ? err : dry_path(matrix, left + 1, start, fall);
}

int dialogue_shape(struct matrix *matrix, double gain_db)
{
	int centre = slots_find(matrix->slot, matrix->inputs, PINNA_SLOT_FC);
	double gain = db_to_gain(gain_db);
	float *taps;

	if (gain_db == 0 || centre < 0)
		return 0;
	taps = matrix_path(matrix, centre * PINNA_EARS);
	for (u32 i = 0; i < PINNA_EARS * matrix->taps; i++)
		taps[i] = (float)(taps[i] * gain);
	if (gain_db < THRESHOLD_DB)
		return 0;
	return dry(matrix, centre * PINNA_EARS, gain_db);
}

int dialogue_shape_stereo(struct matrix *pair, double gain_db)
{
	size_t count = (size_t)PINNA_EARS * pair->taps;
	int err;

	if (gain_db == 0)
		return 0;
	stereo_to_mid_side(pair->data, pair->data + count, count);
	err = gain_db < THRESHOLD_DB ? 0 : dry(pair, 0, gain_db);
	stereo_from_mid_side(pair->data, pair->data + count, count,
			     db_to_gain(gain_db));
	return err;
}
