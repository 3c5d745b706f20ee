/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Built-in profiles: the default head, with options. */
#ifndef PINNA_DESIGN_PROFILE_PRESET_H
#define PINNA_DESIGN_PROFILE_PRESET_H

#include "design/profile/options.h"

#define PRESET_MAX_SETTINGS 8

/**
 * struct preset - a built-in profile
 * @name: what the user calls it
 * @purpose: a few words for the list of names
 * @setting: design options and their values, as a user would type them
 */
struct preset {
	const char *name;
	const char *purpose;
	const char *setting[PRESET_MAX_SETTINGS][2];
};

/* Ends with a NULL name. */
extern const struct preset preset_table[];

/* Sets the options of @preset as given. Returns 0 or a negative errno. */
int preset_apply(const struct preset *preset, struct design_options *options);

#endif
