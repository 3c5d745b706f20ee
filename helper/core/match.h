/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a database and a headphone measurement, both files, to a personal head. */
#ifndef PINNA_CLI_MATCHING_H
#define PINNA_CLI_MATCHING_H

#include <stdio.h>

#include "design/match.h"
#include "design/profile.h"

/* Those that a user may choose; ends with NULL. */
extern const char *const match_method_names[];

struct matching {
	const char *db;
	const char *headphones;
	enum match_method method;
};

/* Fills a zeroed @head, and tells @out what it drew on. Returns 0 or a negative errno. */
int matching_head(struct source *head, const struct matching *matching,
		  FILE *out);

/* The same, with the headphones' inverse and the options of @design. */
int matching_profile(struct profile *profile, const struct matching *matching,
		     const struct design_options *design, FILE *out);

#endif
