// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/text.h"
#include "design/profile/drc_options.h"

#define SEPARATORS ",; "

/**
 * struct parameter - a setting that each mode has a value for
 * @name: of its option
 * @min: the least value
 * @max: the greatest
 * @scale: from the user's unit to the ABI's
 * @most: how many values its list may have
 * @value: by &enum drc_mode
 */
static const struct parameter {
	const char *name;
	double min;
	double max;
	double scale;
	u32 most;
	double value[DRC_MODES];
} parameters[DRC_PARAMETERS] = {
	/* clang-format off */
	[DRC_THRESHOLD] = { "drc-threshold", DRC_THRESHOLD_RANGE, 100, PINNA_MAX_BANDS, { 0, -3, -44 } },
	[DRC_RATIO] = { "drc-ratio", DRC_RATIO_RANGE, 100, PINNA_MAX_BANDS, { 0, 8, 3 } },
	[DRC_ATTACK] = { "drc-attack", DRC_ATTACK_RANGE, 1000, PINNA_MAX_BANDS, { 0, 5, 5 } },
	[DRC_RELEASE] = { "drc-release", DRC_RELEASE_RANGE, 1000, PINNA_MAX_BANDS, { 0, 200, 400 } },
	[DRC_MAKEUP] = { "drc-makeup", DRC_MAKEUP_RANGE, 100, 1, { 0, 0, 12 } },
	/* clang-format on */
};

static int refuse(const struct parameter *parameter, const char *text)
{
	char list[64] = "";

	if (parameter->most > 1)
		snprintf(list, sizeof(list),
			 ", or a list of up to %u with commas",
			 parameter->most);
	return failure(EUSAGE,
		       "--%s cannot be '%.80s'; give auto, or %g to %g%s",
		       parameter->name, text, parameter->min, parameter->max,
		       list);
}

static bool read_value(double *value, const struct parameter *parameter,
		       u32 mode, const char *item)
{
	*value = parameter->value[mode];
	return !strcasecmp(item, "auto") ||
	       (text_to_number(item, value) && *value >= parameter->min &&
		*value <= parameter->max);
}

int drc_read_list(s32 value[PINNA_MAX_BANDS], enum drc_parameter which,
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

	return drc_read_list(value, which, DRC_SAFE, text);
}

int drc_check_threshold(const char *text)
{
	return check(DRC_THRESHOLD, text);
}

int drc_check_ratio(const char *text)
{
	return check(DRC_RATIO, text);
}

int drc_check_attack(const char *text)
{
	return check(DRC_ATTACK, text);
}

int drc_check_release(const char *text)
{
	return check(DRC_RELEASE, text);
}

int drc_check_makeup(const char *text)
{
	return check(DRC_MAKEUP, text);
}
