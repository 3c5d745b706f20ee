/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The means to make a finished filter's first taps again, for a turned head. */
#ifndef PINNA_DESIGN_MOTION_MOTION_H
#define PINNA_DESIGN_MOTION_MOTION_H

#include "design/source/pose.h"
#include "signal/matrix.h"

/**
 * struct motion - the first member of whatever does it
 * @taps: how many of each path's first taps a move changes
 * @render: gives a matrix of that many taps, which lasts until the next call.
 *	@offset_deg has, for each speaker slot, how far to the left of its place
 *	it stands. Returns 0 or a negative errno.
 * @free: frees it all
 */
struct motion {
	u32 taps;
	int (*render)(struct motion *motion, const struct matrix **start,
		      struct pose pose, const double *offset_deg);
	void (*free)(struct motion *motion);
};

static inline void motion_free(struct motion *motion)
{
	if (motion)
		motion->free(motion);
}

DEFINE_FREE(motion, struct motion *, motion_free(_T))

#endif
