/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A profile: all that is needed to design a filter at any rate. */
#ifndef PINNA_DESIGN_PROFILE_H
#define PINNA_DESIGN_PROFILE_H

#include "design/eq.h"
#include "design/options.h"
#include "design/source.h"

/**
 * struct profile - a source and what to do with it
 * @source: the measurements
 * @headphones: the inverse of measured headphones
 * @eq: the user's own correction
 * @options: the choices
 */
struct profile {
	struct source source;
	struct eq headphones;
	struct eq eq;
	struct design_options options;
};

static inline void profile_release(struct profile *profile)
{
	source_release(&profile->source);
	eq_release(&profile->headphones);
	eq_release(&profile->eq);
}

/* Folds both corrections into every path. Returns 0 or a negative errno. */
static inline int profile_correct(const struct profile *profile,
				  struct matrix *matrix)
{
	int err = eq_apply(matrix, &profile->headphones);

	return err ? err : eq_apply(matrix, &profile->eq);
}

DEFINE_FREE(profile, struct profile, profile_release(&_T))

#endif
