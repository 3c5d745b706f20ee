/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a database and a headphone measurement, both files, to a personal head. */
#ifndef PINNA_CORE_MATCH_H
#define PINNA_CORE_MATCH_H

#include "design/profile/profile.h"
#include "match/match.h"

/* Those that a user may choose; ends with NULL. */
extern const char *const match_method_names[];

struct matching {
	const char *db;
	const char *headphones;
	enum match_method method;
};

/* Fills a zeroed @head, and says what it drew on. Returns 0 or a negative errno. */
int matching_head(struct source *head, const struct matching *matching);

/* The same, with the headphones' inverse and the options of @given. */
int matching_profile(struct profile *profile, const struct matching *matching,
		     const struct design_options *given);

#endif
