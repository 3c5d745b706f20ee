/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A measured array's responses ripple faster than a short filter can follow, so
 * weights that are right at each of its frequencies are wrong between them. For the
 * lowest frequencies, this fits the taps themselves, on a grid twice as fine.
 */
#ifndef PINNA_DESIGN_FEED_POLISH_H
#define PINNA_DESIGN_FEED_POLISH_H

#include "design/feed/solver.h"

/* The cost grows with the cube of this. */
#define POLISH_MAX_CHANNELS 32

struct polish;

/* Both return 0 or a negative errno. *@result is to be freed after a failure too. */
int polish_create(struct polish **result, const struct profile *profile,
		  u32 rate);
int polish_apply(struct polish *polish, struct matrix *matrix,
		 struct pose pose);

void polish_free(struct polish *polish);

#endif
