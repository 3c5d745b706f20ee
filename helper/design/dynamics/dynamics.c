// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/text.h"
#include "design/dynamics.h"
#include "design/splits.h"

#define SEPARATORS ",; "

/**
 * struct parameter - a setting that each mode has a value for
 * @name: of its option, whose row has the limits
 * @scale: from the user's unit to the ABI's
 * @most: how many values its list may have
 * @value: by &enum drc_mode
 */
static const struct parameter {
	const char *name;
	double scale;
	u32 most;
	double value[DRC_MODES];
} parameters[DRC_PARAMETERS] = {
	/* clang-format off */
	[DRC_THRESHOLD] = { "drc-threshold", 100, PINNA_MAX_BANDS, { 0, -3, -44 } },
	[DRC_RATIO] = { "drc-ratio", 100, PINNA_MAX_BANDS, { 0, 8, 3 } },
	[DRC_ATTACK] = { "drc-attack", 1000, PINNA_MAX_BANDS, { 0, 5, 5 } },
	[DRC_RELEASE] = { "drc-release", 1000, PINNA_MAX_BANDS, { 0, 200, 400 } },
	[DRC_MAKEUP] = { "drc-makeup", 100, 1, { 0, 0, 12 } },
	/* clang-format on */
};

static int refuse(const struct parameter *parameter, const char *text)
{
	const struct option_spec *spec =
		option_find(design_option_table, parameter->name);
	char list[64] = "";

	if (parameter->most > 1)
		snprintf(list, sizeof(list),
			 ", or a list of up to %u with commas",
			 parameter->most);
	return failure(EUSAGE,
		       "--%s cannot be '%.80s'; give auto, or %g to %g%s",
		       spec->name, text, spec->min, spec->max, list);
}

static bool read_value(double *value, const struct parameter *parameter,
		       u32 mode, const char *item)
{
	const struct option_spec *spec =
		option_find(design_option_table, parameter->name);

	*value = parameter->value[mode];
	return !strcasecmp(item, "auto") ||
	       (text_to_number(item, value) && *value >= spec->min &&
		*value <= spec->max);
}

/* Gives every band a value in the ABI's unit; a list's last serves those above. */
static int read_list(s32 value[PINNA_MAX_BANDS], enum drc_parameter which,
		     u32 mode, const char *text)
{
	const struct parameter *parameter = &parameters[which];
	const char *separators = parameter->most > 1 ? SEPARATORS : "";
	char copy[OPTION_STRING_BYTES], *rest;
	u32 count = 0;

	snprintf(copy, sizeof(copy), "%s", text);
	for (char *item = strtok_r(copy, separators, &rest); item;
	     item = strtok_r(NULL, separators, &rest), count++) {
		double number;

		if (count == parameter->most ||
		    !read_value(&number, parameter, mode, item))
			return refuse(parameter, text);
		for (u32 i = count; i < PINNA_MAX_BANDS; i++)
			value[i] = (s32)lround(number * parameter->scale);
	}
	return count ? 0 : refuse(parameter, text);
}

static int check(enum drc_parameter which, const char *text)
{
	s32 value[PINNA_MAX_BANDS];

	return read_list(value, which, DRC_SAFE, text);
}

int dynamics_check_threshold(const char *text)
{
	return check(DRC_THRESHOLD, text);
}

int dynamics_check_ratio(const char *text)
{
	return check(DRC_RATIO, text);
}

int dynamics_check_attack(const char *text)
{
	return check(DRC_ATTACK, text);
}

int dynamics_check_release(const char *text)
{
	return check(DRC_RELEASE, text);
}

int dynamics_check_makeup(const char *text)
{
	return check(DRC_MAKEUP, text);
}

static int split_on_correction(struct splits *splits,
			       const struct profile *profile, u32 rate)
{
	struct matrix alone __free(matrix) = { 0 };
	int err;

	if (!profile->eq.count && !profile->headphones.count)
		return failure(
			EINVAL,
			"there is no headphone correction for --drc-response eq to split on; add one with --eq or --headphones, or give --drc-response front");
	err = matrix_impulse(&alone, rate);
	if (!err)
		err = profile_correct(profile, &alone);
	return err ? err : splits_find(splits, &alone, &profile->options.drc);
}

static int split(struct splits *splits, const struct profile *profile,
		 const struct matrix *matrix)
{
	const struct drc_options *options = &profile->options.drc;

	if (options->low_hz >= options->high_hz)
		return failure(
			EUSAGE,
			"--drc-low %u is not under --drc-high %u; widen the range",
			options->low_hz, options->high_hz);
	if (options->response == DRC_RESPONSE_EQ)
		return split_on_correction(splits, profile, matrix->rate);
	return splits_find(splits, matrix, options);
}

int dynamics_design(struct pinna_drc *drc, const struct profile *profile,
		    const struct matrix *matrix)
{
	const struct drc_options *options = &profile->options.drc;
	s32 value[DRC_PARAMETERS][PINNA_MAX_BANDS] = { 0 };
	struct splits splits = { 0 };
	int err;

	*drc = (struct pinna_drc){ 0 };
	if (options->mode == DRC_OFF)
		return 0;
	err = split(&splits, profile, matrix);
	for (u32 i = 0; !err && i < DRC_PARAMETERS; i++)
		err = read_list(value[i], i, options->mode,
				options->parameter[i]);
	if (err)
		return err;

	drc->bands = splits.count + 1;
	drc->flags = options->gain == DRC_GAIN_UNLINKED ? PINNA_DRC_UNLINKED :
							  0;
	drc->makeup_cdb = value[DRC_MAKEUP][0];
	for (u32 i = 0; i < drc->bands; i++) {
		struct pinna_band *band = &drc->band[i];

		for (u32 ear = 0; i < splits.count && ear < PINNA_EARS; ear++)
			band->top_hz[ear] = splits.hz[ear][i];
		band->threshold_cdb = value[DRC_THRESHOLD][i];
		band->ratio_percent = value[DRC_RATIO][i];
		band->attack_us = value[DRC_ATTACK][i];
		band->release_us = value[DRC_RELEASE][i];
	}
	return 0;
}
