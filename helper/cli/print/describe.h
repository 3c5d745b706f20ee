/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A profile in JSON, and in words made from that, so that the two agree. */
#ifndef PINNA_CLI_DESCRIBE_H
#define PINNA_CLI_DESCRIBE_H

#include "base/json.h"
#include "cli/job.h"
#include "design/measure.h"

/* The object of docs/profiles.md, or NULL for lack of memory. */
json_t *describe_job(const struct job *job,
		     const struct design_summary *summary,
		     const struct measures *measures);

/* Prints such an object for people. */
void describe_print(const json_t *report);

/* Prints the rest of a line: options as on a command line, each after a space. */
void describe_print_options(json_t *options);

/* Two parts of that object, each JSON's null if the job has none; and in words. */
json_t *describe_drc(const struct job *job);
json_t *describe_swing(const struct job *job);
void describe_print_drc(const json_t *drc);
void describe_print_swing(const json_t *swing);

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
