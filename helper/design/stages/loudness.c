// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * No one gain suits all sound: the difference from the downmix depends on its
 * spectrum, its speakers and their correlation. So take the gain at which the
 * worst of some typical cases is least bad. Noise through a filter is as loud as
 * the filter's response with that noise's colour, which is what gets measured.
 */
#include <ebur128.h>
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "design/stages/loudness.h"
#include "dsp/layout.h"
#include "signal/spectrum.h"
#include "signal/units.h"

/* However weak the front pair is, no speaker ends this far above the downmix's. */
#define MAX_SPEAKER_DB 12
#define MAX_PINK_DB 1.25

#define SLOT(name) (1U << PINNA_SLOT_##name)
#define STEREO (SLOT(FL) | SLOT(FR))
#define FIVE (STEREO | SLOT(FC) | SLOT(SL) | SLOT(SR))

enum colour {
	PINK,
	SPEECH,
	VOWEL,
	COLOURS
};

/**
 * struct programme - a typical case
 * @colour: of its noise
 * @slots: a bit for each speaker that plays it
 * @correlated: they all play the same
 * @tolerance_db: how much of a difference counts as one unit of badness
 */
static const struct programme {
	enum colour colour;
	u32 slots;
	bool correlated;
	double tolerance_db;
} programmes[] = {
	{ PINK, STEREO, false, 1.5 }, { PINK, STEREO, true, 3 },
	{ PINK, FIVE, false, 1.5 },   { PINK, FIVE | SLOT(LFE), false, 1.5 },
	{ SPEECH, STEREO, false, 3 }, { SPEECH, STEREO, true, 4 },
	{ SPEECH, FIVE, false, 3 },   { VOWEL, STEREO, false, 3 },
};

/**
 * struct meter - the means to measure responses of up to one length
 * @rate: in Hz
 * @size: of the transforms
 * @margin: in front of a response, for its colour to ring into
 * @colour: the filters that give it one
 * @ears: [PINNA_EARS][@size], the response in hand
 */
struct meter {
	u32 rate;
	u32 size;
	u32 margin;
	struct spectrum colour[COLOURS];
	float *ears;
};

static void meter_release(struct meter *meter)
{
	for (int colour = 0; colour < COLOURS; colour++)
		spectrum_release(&meter->colour[colour]);
	free(meter->ears);
}

DEFINE_FREE(meter, struct meter, meter_release(&_T))
DEFINE_FREE(ebur128, ebur128_state *, if (_T) ebur128_destroy(&_T))

/*
 * Long-term speech is strongest from 150 to 300 Hz, and then falls by 8 dB an
 * octave. A close, high voice has most of its power in its fundamental.
 */
static double colour_power(enum colour colour, double hz)
{
	if (colour == VOWEL)
		return exp(-pow((hz - 230) / 50, 2));
	if (colour == SPEECH)
		return pow(hz / 130, 4) / (1 + pow(hz / 130, 4)) /
		       (1 + pow(hz / 300, 2.7));
	return hz * hz * hz / (pow(hz, 4) + pow(25, 4)) /
	       (1 + pow(hz / 20600, 100));
}

static int meter_init(struct meter *meter, const struct matrix *matrix)
{
	meter->rate = matrix->rate;
	meter->margin = matrix->rate / 16;
	meter->size = spectrum_size_for(matrix->taps + 2 * meter->margin);
	meter->ears = alloc_array(float, (size_t)PINNA_EARS * meter->size);
	for (int colour = 0; colour < COLOURS; colour++) {
		struct spectrum *filter = &meter->colour[colour];

		if (spectrum_init(filter, meter->size, meter->rate))
			return -ENOMEM;
		for (u32 i = 0; i < filter->bins; i++)
			filter->value[i] =
				sqrt(colour_power(colour, i * filter->bin_hz));
	}
	return meter->ears ? 0 : -ENOMEM;
}

/* Adds up the momentary loudness, as a power, of one window after another. */
static int meter_weigh(const struct meter *meter, double *energy)
{
	ebur128_state *state __free(ebur128) =
		ebur128_init(PINNA_EARS, meter->rate, EBUR128_MODE_M);
	size_t window = (size_t)(meter->rate + 5) / 10 * 4;
	float *frames __free(free) = alloc_array(float, window *PINNA_EARS);
	double lufs;

	if (!state || !frames)
		return failure_memory();
	for (size_t start = 0; start < meter->size; start += window) {
		for (size_t i = 0; i < window * PINNA_EARS; i++) {
			size_t at = start + i / PINNA_EARS;

			frames[i] = at < meter->size ?
					    meter->ears[i % PINNA_EARS *
								meter->size +
							at] :
					    0;
		}
		if (ebur128_add_frames_float(state, frames, window) ||
		    ebur128_loudness_momentary(state, &lufs))
			return failure_memory();
		*energy += db_to_power(lufs);
	}
	return 0;
}

/* Adds the energy of one noise that the speakers in @slots all play. */
static int meter_add(const struct meter *meter, const struct matrix *matrix,
		     enum colour colour, u32 slots, double *energy)
{
	int err = 0;

	memset(meter->ears, 0, sizeof(float) * PINNA_EARS * meter->size);
	for (u32 path = 0; path < matrix_paths(matrix); path++) {
		float *sum = meter->ears +
			     (size_t)(path % PINNA_EARS) * meter->size +
			     meter->margin;

		if (slots & BIT_ULL(matrix->slot[path / PINNA_EARS]))
			for (u32 i = 0; i < matrix->taps; i++)
				sum[i] += matrix_path(matrix, path)[i];
	}
	for (size_t ear = 0; !err && ear < PINNA_EARS; ear++)
		err = spectrum_filter(&meter->colour[colour],
				      meter->ears + ear * meter->size,
				      meter->size);
	return err ? err : meter_weigh(meter, energy);
}

/* A filter's energies: of each speaker alone, and of the front pair together. */
struct energies {
	double alone[COLOURS][PINNA_SLOT_SPEAKERS];
	double together[COLOURS];
};

static int measure(struct energies *energies, const struct meter *meter,
		   const struct matrix *matrix)
{
	int err = 0;

	for (int colour = 0; !err && colour < COLOURS; colour++) {
		err = meter_add(meter, matrix, colour, STEREO,
				&energies->together[colour]);
		for (u32 i = 0; !err && i < matrix->inputs; i++)
			err = meter_add(
				meter, matrix, colour, 1U << matrix->slot[i],
				&energies->alone[colour][matrix->slot[i]]);
	}
	return err;
}

/* The downmix is plain gains, so it is enough to measure one impulse. */
static int measure_downmix(struct energies *energies, const struct meter *meter,
			   const struct matrix *like)
{
	struct matrix impulse = { .inputs = 1,
				  .taps = 1,
				  .data = (float[PINNA_EARS]){ 1 } };
	struct pinna_filter shape = { .inputs = like->inputs }, downmix;
	s32 taps[PINNA_MAX_INPUTS * PINNA_EARS];

	memcpy(shape.slot, like->slot, like->inputs);
	pinna_layout_downmix(&downmix, taps, &shape);
	for (int colour = 0; colour < COLOURS; colour++) {
		double *alone = energies->alone[colour], unit = 0;
		int err = meter_add(meter, &impulse, colour, SLOT(FL), &unit);

		if (err)
			return err;
		for (u32 path = 0; path < matrix_paths(like); path++)
			alone[like->slot[path / PINNA_EARS]] +=
				unit *
				pow(ldexp(taps[path], -(int)downmix.frac_bits),
				    2);
		energies->together[colour] =
			alone[PINNA_SLOT_FL] + alone[PINNA_SLOT_FR];
	}
	return 0;
}

static double level_db(const struct energies *energies,
		       const struct programme *programme)
{
	double sum = 0;

	if (programme->correlated)
		return power_to_db(energies->together[programme->colour]);
	for (int slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		if (programme->slots & 1U << slot)
			sum += energies->alone[programme->colour][slot];
	return power_to_db(sum);
}

/* The best gain lies between two cases that are equally bad: the worst such pair. */
static double choose_gain_db(const struct energies *filter,
			     const struct energies *downmix)
{
	double wish[ARRAY_SIZE(programmes)], worst = -1, gain_db = NAN;

	for (size_t i = 0; i < ARRAY_SIZE(programmes); i++)
		wish[i] = level_db(downmix, &programmes[i]) -
			  level_db(filter, &programmes[i]);
	for (size_t i = 0; i < ARRAY_SIZE(programmes); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(programmes); j++) {
			double badness = (wish[j] - wish[i]) /
					 (programmes[i].tolerance_db +
					  programmes[j].tolerance_db);

			if (isfinite(badness) && badness > worst) {
				worst = badness;
				gain_db = wish[i] +
					  badness * programmes[i].tolerance_db;
			}
		}
	}
	return gain_db;
}

/* Where the cases cannot all be met, plain pink noise is still not too loud. */
static double pink_limit_db(const struct energies *filter,
			    const struct energies *downmix)
{
	double limit = INFINITY;

	for (const struct programme *at = programmes;
	     at < programmes + ARRAY_SIZE(programmes); at++)
		if (at->colour == PINK && !at->correlated)
			limit = fmin(limit, level_db(downmix, at) -
						    level_db(filter, at));
	return limit + MAX_PINK_DB;
}

static double safe_gain_db(const struct energies *filter,
			   const struct energies *downmix)
{
	double limit = INFINITY;

	for (int colour = 0; colour < COLOURS; colour++)
		for (int slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
			limit = fmin(limit,
				     downmix->alone[colour][PINNA_SLOT_FL] /
					     filter->alone[colour][slot]);
	return power_to_db(limit) + MAX_SPEAKER_DB;
}

static int measure_both(struct energies *filter, struct energies *downmix,
			const struct matrix *matrix)
{
	struct meter meter __free(meter) = { 0 };
	struct matrix speakers = *matrix;
	int err = meter_init(&meter, matrix);

	speakers.inputs -= matrix->slot[matrix->inputs - 1] == SLOT_PROBE;
	if (!err)
		err = measure(filter, &meter, &speakers);
	return err ? err : measure_downmix(downmix, &meter, &speakers);
}

int loudness_spread(const struct matrix *matrix, double *spread_db)
{
	const struct programme pink = { .colour = PINK, .slots = STEREO };
	const struct programme voice = { .colour = VOWEL, .slots = STEREO };
	struct energies filter = { 0 }, downmix = { 0 };
	int err = measure_both(&filter, &downmix, matrix);

	*spread_db = level_db(&filter, &pink) - level_db(&downmix, &pink) -
		     (level_db(&filter, &voice) - level_db(&downmix, &voice));
	return err;
}

int loudness_keep_to_stereo(struct matrix *matrix)
{
	const struct programme pink = { .colour = PINK, .slots = STEREO };
	struct energies filter = { 0 }, downmix = { 0 };
	int err = measure_both(&filter, &downmix, matrix);
	double gain = ldexp(db_to_gain(level_db(&downmix, &pink) -
				       level_db(&filter, &pink)),
			    PINNA_DOWNMIX_HEADROOM_BITS);

	if (!err && gain < 1)
		matrix_scale(matrix, gain);
	return err;
}

/* The middle between the loudest and the softest of the cases that are stereo. */
int loudness_of_stereo(const struct matrix *matrix, double *gain)
{
	struct energies filter = { 0 }, downmix = { 0 };
	int err = measure_both(&filter, &downmix, matrix);
	double least = INFINITY, most = -INFINITY, gain_db;

	for (const struct programme *at = programmes;
	     at < programmes + ARRAY_SIZE(programmes); at++) {
		double wish = level_db(&downmix, at) - level_db(&filter, at);

		if (at->slots == STEREO && at->colour != VOWEL) {
			least = fmin(least, wish);
			most = fmax(most, wish);
		}
	}
	gain_db = fmin((least + most) / 2, pink_limit_db(&filter, &downmix));
	*gain = isfinite(gain_db) ? db_to_gain(gain_db) : 1;
	return err;
}

int loudness_match_speaker(struct matrix *matrix)
{
	struct energies filter = { 0 }, downmix = { 0 };
	int err = measure_both(&filter, &downmix, matrix);
	double gain = ldexp(sqrt(downmix.alone[PINK][PINNA_SLOT_FL] /
				 filter.alone[PINK][PINNA_SLOT_FL]),
			    PINNA_DOWNMIX_HEADROOM_BITS);

	if (!err && !isfinite(gain))
		return failure(ENODATA,
			       "is silent in one direction; use another file");
	if (!err)
		matrix_scale(matrix, gain);
	return err;
}

int loudness_match(struct matrix *matrix)
{
	struct energies filter = { 0 }, downmix = { 0 };
	int err = measure_both(&filter, &downmix, matrix);
	double gain_db;

	if (err)
		return err;
	gain_db = fmin(choose_gain_db(&filter, &downmix),
		       safe_gain_db(&filter, &downmix));
	gain_db = fmin(gain_db, pink_limit_db(&filter, &downmix));
	if (!isfinite(gain_db))
		return failure(
			ENODATA,
			"is silent in the speakers' directions; use another file");
	matrix_scale(matrix, db_to_gain(gain_db));
	return 0;
}
