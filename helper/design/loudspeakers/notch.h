/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two dips in an ear's response that tell front from back and up from down. */
#ifndef PINNA_DESIGN_LOUDSPEAKERS_NOTCH_H
#define PINNA_DESIGN_LOUDSPEAKERS_NOTCH_H

#include <complex.h>

#include "signal/matrix.h"

#define NOTCHES 2

/* Rising; 0 for one that the response lacks. */
struct notches {
	double hz[NOTCHES];
};

/* In the direct sound of @path, above its peak near 4 kHz. Returns 0 or -ENOMEM. */
int notches_find(struct notches *notches, const struct matrix *matrix,
		 u32 path);

/* The gain at @hz of a minimum-phase filter that cuts their bands. */
double complex notches_cut(const struct notches *notches, double hz, u32 rate);

#endif
