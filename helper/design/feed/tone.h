/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tone and the level at which a feed imitates a head. */
#ifndef PINNA_DESIGN_FEED_TONE_H
#define PINNA_DESIGN_FEED_TONE_H

#include "design/feed/solver.h"

/* By default Ambisonics is, and an array is not. */
static inline bool feed_is_equalised(const struct profile *profile)
{
	const struct design_options *options = &profile->options;

	if (options->raw || options->equalise == EQUALISE_OFF)
		return false;
	return options->equalise == EQUALISE_ON ||
	       layout_ambix_order(options->layout);
}

/* Sets the tone and the bass of a solver that has its equations. 0 or a negative errno. */
int feed_tone_choose(struct feed_solver *solver, const struct profile *profile);

/* Fails if the weights in hand would play Ambisonics far louder than the downmix. */
int feed_tone_check(const struct feed_solver *solver,
		    const struct profile *profile);

#endif
