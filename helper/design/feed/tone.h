/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tone and the level at which a feed imitates a head. */
#ifndef PINNA_DESIGN_FEED_TONE_H
#define PINNA_DESIGN_FEED_TONE_H

#include "design/feed_solver.h"

/* Sets the tone and the bass of a solver that has its equations. 0 or a negative errno. */
int feed_tone_choose(struct feed_solver *solver, const struct profile *profile);

/* Fails if the weights in hand would play Ambisonics far louder than the downmix. */
int feed_tone_check(const struct feed_solver *solver,
		    const struct profile *profile);

#endif
