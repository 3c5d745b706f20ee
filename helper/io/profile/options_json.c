// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "base/error.h"
#include "io/profile/options_json.h"

#define IGNORABLE_PREFIX "x-"

static json_t *value_to_json(const struct option_spec *spec, const void *base)
{
	switch (spec->type) {
	case OPTION_FLAG:
		return json_boolean(option_value(const bool, spec, base));
	case OPTION_CHOICE:
		return json_string(
			spec->choices[option_value(const u32, spec, base)]);
	case OPTION_LISTED:
	case OPTION_INTEGER:
		return json_integer(option_value(const u32, spec, base));
	case OPTION_NUMBER:
		return json_real(option_value(const double, spec, base));
	case OPTION_STRING:
		return json_string(&option_value(const char, spec, base));
	default:
		return NULL;
	}
}

json_t *options_to_json(const struct design_options *options)
{
	json_t *object __free(json) = json_object();

	for (const struct option_spec *spec = design_option_table; spec->name;
	     spec++)
		if (design_options_given(options, spec) &&
		    !option_is_borrowed(spec) &&
		    json_object_set_new(object, spec->name,
					value_to_json(spec, options)))
			return NULL;
	return no_free_ptr(object);
}

json_t *options_defaults_to_json(const struct design_options *options)
{
	struct design_options newer = *options;

	for (const struct option_spec *spec = design_option_table; spec->name;
	     spec++)
		if (spec->former && strcmp(spec->choices[option_value(
						   const u32, spec, options)],
					   spec->former) != 0)
			newer.given |= BIT_ULL(spec - design_option_table);
	newer.given &= ~options->given;
	return options_to_json(&newer);
}

int options_defaults_from_json(struct design_options *options, json_t *object)
{
	int err;

	design_options_init(options);
	for (const struct option_spec *spec = design_option_table; spec->name;
	     spec++)
		if (spec->former)
			option_parse(spec, options, spec->former);
	err = options_from_json(options, object);
	options->given = 0;
	return err;
}

/* Goes by way of the text that a user would type, and so meets the same checks. */
static bool set_value(struct design_options *options,
		      const struct option_spec *spec, const json_t *value)
{
	char number[32] = "";

	switch (spec->type) {
	case OPTION_FLAG:
		return json_is_boolean(value) &&
		       !design_options_set(options, spec,
					   json_is_true(value) ? "yes" : "no");
	case OPTION_CHOICE:
	case OPTION_STRING:
		return json_is_string(value) &&
		       !design_options_set(options, spec,
					   json_string_value(value));
	case OPTION_LISTED:
	case OPTION_INTEGER:
	case OPTION_NUMBER:
		snprintf(number, sizeof(number), "%.17g",
			 json_number_value(value));
		return json_is_number(value) &&
		       !design_options_set(options, spec, number);
	default:
		return false;
	}
}

int options_from_json(struct design_options *options, json_t *object)
{
	for (void *at = json_object_iter(object); at;
	     at = json_object_iter_next(object, at)) {
		const char *key = json_object_iter_key(at);
		const struct option_spec *spec =
			option_find(design_option_table, key);

		if (!strncmp(key, IGNORABLE_PREFIX, strlen(IGNORABLE_PREFIX)))
			continue;
		if (!spec ||
		    !set_value(options, spec, json_object_iter_value(at)))
			return failure(
				EPROTO,
				"the profile sets '%.80s' in a way that this program does not know; update Pinna",
				key);
	}
	return 0;
}
