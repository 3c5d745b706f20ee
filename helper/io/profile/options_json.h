/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Design options as a JSON object, keyed by their names on the command line. */
#ifndef PINNA_IO_PROFILE_OPTIONS_JSON_H
#define PINNA_IO_PROFILE_OPTIONS_JSON_H

#include "base/json.h"
#include "design/profile/options.h"

/* Returns an object of the options that were given, or NULL for lack of memory. */
json_t *options_to_json(const struct design_options *options);

/**
 * options_from_json() - set the options that an object holds
 * @options: initialised
 * @object: a key that is not an option is an error, unless it starts with "x-"
 *
 * Return: 0 or a negative errno; the message lacks the file's name.
 */
int options_from_json(struct design_options *options, json_t *object);

/*
 * The same two for the defaults that are newer than the first release, where nobody has given
 * the option. Reading starts @options afresh; @object is NULL for a profile that has none.
 */
json_t *options_defaults_to_json(const struct design_options *options);
int options_defaults_from_json(struct design_options *options, json_t *object);

#endif
