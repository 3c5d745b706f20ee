// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/feed/field.h"
#include "design/feed/tone.h"
#include "design/source/survey.h"
#include "design/stages/tone.h"
#include "dsp/layout.h"
#include "signal/units.h"

/* As for a speaker: 12 dB over the front of the downmix, which is 3 dB over its centre. */
#define MAX_OVER_CENTRE_DB 15

/* What the downmix gives each ear of the centre channel. */
static double downmix_gain(void)
{
	struct pinna_filter centre = { .inputs = 1, .slot = { PINNA_SLOT_FC } };
	struct pinna_filter downmix;
	s32 taps[PINNA_MAX_INPUTS * PINNA_EARS];

	pinna_layout_downmix(&downmix, taps, &centre);
	return ldexp(taps[0], -(int)downmix.frac_bits);
}

static int equalise(struct spectrum *tone, const struct spectrum *diffuse,
		    const struct profile *profile)
{
	struct matrix kernel __free(matrix) = { 0 };
	int err = matrix_impulse(&kernel, profile->source.shape.rate);

	if (!err)
		err = tone_equalise(&kernel, diffuse,
				    profile_keeps_ear_gain(profile));
	for (u32 bin = 0; !err && bin < tone->bins; bin++) {
		double complex step =
			cexp(-2 * I * M_PI * bin * tone->bin_hz / kernel.rate);

		tone->value[bin] = 0;
		for (u32 i = kernel.taps; i--;)
			tone->value[bin] =
				tone->value[bin] * step + kernel.data[i];
	}
	return err;
}

/* For a head whose diffuse field has @level. */
static double choose_gain(const struct feed_solver *solver,
			  const struct profile *profile, double level)
{
	if (solver->array)
		return solver->scale;
	return profile->options.raw ? 1 : downmix_gain() / level;
}

int feed_tone_choose(struct feed_solver *solver, const struct profile *profile)
{
	double arrival_s = field_arrival_s(&profile->source), level, gain = 1;
	struct spectrum diffuse __free(spectrum) = { 0 };
	struct spectrum *tone = &solver->tone;
	int err = survey_diffuse_field(&diffuse, &profile->source);

	if (!err && solver->array)
		err = field_scale(&solver->scale, &solver->array->source,
				  &profile->source);
	if (err)
		return err;
	level = spectrum_middle_gain(&diffuse);
	if (!(level > 0))
		return failure(ENODATA, "the head is silent; use another file");
	for (u32 i = 0; i < tone->bins; i++)
		tone->value[i] = 1;
	if (feed_is_equalised(profile)) {
		err = equalise(tone, &diffuse, profile);
		/* An array keeps its level. */
		if (solver->array)
			gain = level;
		level = 1;
		solver->bass_bin = (u32)ceil(survey_bass_limit_hz(&diffuse) /
					     tone->bin_hz);
	}
	gain *= choose_gain(solver, profile, level);
	for (u32 i = 0; i < tone->bins; i++)
		tone->value[i] *= gain * cexp(2 * I * M_PI * i * tone->bin_hz *
					      arrival_s);
	return err;
}

/* For pink noise from all around, of which a channel of order n has 1 / (2n + 1). */
static double ambisonics_power(const struct feed_solver *solver, u32 ear)
{
	double power = 0, weight = 0;

	for (u32 bin = 1; bin < solver->bins; bin++) {
		const double complex *gain = solver_weights(solver, ear, bin);

		for (u32 i = 0; i < solver->channels; i++)
			power += pow(cabs(gain[i]), 2) /
				 (2 * floor(sqrt(i)) + 1) / bin;
		weight += 1.0 / bin;
	}
	return power / weight;
}

/* The level was set from a sample of the head, and the fit may have met worse. */
int feed_tone_check(const struct feed_solver *solver,
		    const struct profile *profile)
{
	double most = pow(downmix_gain(), 2) * db_to_power(MAX_OVER_CENTRE_DB);

	if (solver->array || profile->options.raw)
		return 0;
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		if (!(ambisonics_power(solver, ear) <= most))
			return failure(
				ERANGE,
				"is so uneven, by direction or frequency, that Ambisonics would be too loud; use another head");
	return 0;
}
