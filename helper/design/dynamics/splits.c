// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "design/dynamics/splits.h"
#include "design/source/speakers.h"
#include "signal/spectrum.h"

/* Applied twice: after once, a narrow dip has a flat floor and no middle. */
#define SMOOTHING_OCTAVES (1.0 / 6)

/* The response is read in even steps of pitch, over the ten audible octaves. */
#define LOWEST_HZ 20
#define STEPS_PER_OCTAVE 96
#define STEPS (10 * STEPS_PER_OCTAVE)

/* A dip's sides rise by 0.25 dB at least; anything less is ripple. */
#define LEAST_RISE 1.029

/* Under this magnitude, -120 dB, a response is only rounding noise. */
#define LEAST_MAGNITUDE 1e-6

/* A minimum; the lower its @rank, the sooner it is chosen. */
struct dip {
	u32 hz;
	double rank;
};

struct dips {
	u32 count;
	struct dip dip[STEPS / 2];
};

static double step_hz(u32 step)
{
	return LOWEST_HZ * exp2((double)step / STEPS_PER_OCTAVE);
}

static const float *front_path(const struct matrix *matrix, u32 ear)
{
	int input = slots_find(matrix->slot, matrix->inputs,
			       ear ? PINNA_SLOT_FR : PINNA_SLOT_FL);

	if (input < 0)
		input = slots_find(matrix->slot, matrix->inputs, PINNA_SLOT_FC);
	return matrix_path(matrix, max_t(int, input, 0) * PINNA_EARS + ear);
}

/* Adds the smoothed power at each step to @power, which stays 0 past half the rate. */
static int add_power(double *power, const struct matrix *matrix, u32 ear)
{
	struct spectrum spectrum __free(spectrum) = { 0 };
	int err = spectrum_of(&spectrum, front_path(matrix, ear), matrix->taps,
			      matrix->rate);

	for (u32 pass = 0; !err && pass < 2; pass++)
		err = spectrum_smooth(&spectrum, SMOOTHING_OCTAVES);
	for (u32 step = 0; !err && step < STEPS; step++)
		power[step] += spectrum_power_at(&spectrum, step_hz(step));
	return err;
}

static double magnitude(const double *power, u32 step)
{
	return fmax(sqrt(power[step]), LEAST_MAGNITUDE);
}

/* The next maximum, or minimum, from @step on; the end if it never turns back. */
static u32 next_turn(const double *power, u32 step, bool maximum)
{
	u32 best = step;

	for (; step < STEPS; step++) {
		double gain = magnitude(power, step) / magnitude(power, best);

		if (!maximum)
			gain = 1 / gain;
		if (gain > 1)
			best = step;
		else if (gain * LEAST_RISE < 1)
			return best;
	}
	return maximum ? best : STEPS;
}

static void find_dips(struct dips *dips, const double *power,
		      const struct drc_options *options)
{
	u32 before = next_turn(power, 0, true), low;

	dips->count = 0;
	while ((low = next_turn(power, before, false)) < STEPS) {
		u32 after = next_turn(power, low, true);
		struct dip dip = { (u32)lround(step_hz(low)),
				   magnitude(power, low) };

		if (options->rule == DRC_RULE_ALL ||
		    options->rule == DRC_RULE_N_RATIO)
			dip.rank /= magnitude(power, before) +
				    magnitude(power, after);
		/* At the very bottom, two dips may round to the same hertz. */
		if (dip.hz >= options->low_hz && dip.hz <= options->high_hz &&
		    (!dips->count || dip.hz > dips->dip[dips->count - 1].hz))
			dips->dip[dips->count++] = dip;
		before = after;
	}
}

/* Writes the frequencies of the best @count, in their order. */
static void choose(u32 *hz, const struct dips *dips, u32 count)
{
	for (u32 i = 0; i < dips->count; i++) {
		double rank = dips->dip[i].rank;
		u32 better = 0;

		for (u32 j = 0; j < dips->count; j++)
			better += j < i ? dips->dip[j].rank <= rank :
					  dips->dip[j].rank < rank;
		if (better < count)
			*hz++ = dips->dip[i].hz;
	}
}

static u32 most_splits(const struct drc_options *options)
{
	if (options->rule == DRC_RULE_ALL)
		return MAX_SPLITS;
	return options->rule == DRC_RULE_DEEPEST ? 1 : options->splits;
}

int splits_find(struct splits *splits, const struct matrix *matrix,
		const struct drc_options *options)
{
	bool shared = options->ears == DRC_EARS_SHARED;
	double power[PINNA_EARS][STEPS] = { 0 };
	struct dips dips[PINNA_EARS];

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		int err = add_power(power[shared ? 0 : ear], matrix, ear);

		if (err)
			return err;
	}
	*splits = (struct splits){ .count = most_splits(options) };
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		find_dips(&dips[ear], power[shared ? 0 : ear], options);
		splits->count = min_t(u32, splits->count, dips[ear].count);
	}
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		choose(splits->hz[ear], &dips[ear], splits->count);
	return 0;
}
