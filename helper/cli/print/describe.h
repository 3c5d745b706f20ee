/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A profile in JSON, and in words made from that, so that the two agree. */
#ifndef PINNA_CLI_PRINT_DESCRIBE_H
#define PINNA_CLI_PRINT_DESCRIBE_H

#include "base/json.h"
#include "core/design.h"
#include "design/metrics.h"

/* The object of docs/reference/profiles.md, or NULL for lack of memory. */
json_t *describe_design(const struct design *design,
			const struct design_summary *summary,
			const struct metrics *metrics);

/* Prints such an object for people. */
void describe_print(const json_t *report);

/* Prints the rest of a line: options as on a command line, each after a space. */
void describe_print_options(json_t *options);

/* The "loudspeakers" of pinna show, which is null for a NULL @plan; and in words. */
json_t *describe_loudspeakers(const struct loudspeakers *plan,
			      const struct matrix *matrix);
void describe_print_loudspeakers(const json_t *plan);

/* The names of a correction's files, or NULL for lack of memory. */
json_t *describe_eq(const struct eq *eq);

/* To two decimals, and never minus zero; null if there is no such figure. */
json_t *describe_figure(double value);

/* Any bytes as a clean string; NULL gives JSON's null. */
json_t *describe_path(const char *path);

/* The string at @key, or an empty one. */
static inline const char *describe_text(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

/* The number at @key, or 0. */
static inline double describe_number(const json_t *object, const char *key)
{
	return json_number_value(json_object_get(object, key));
}

#endif
