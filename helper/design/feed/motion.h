/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed's filter for a head that turns. */
#ifndef PINNA_DESIGN_FEED_MOTION_H
#define PINNA_DESIGN_FEED_MOTION_H

#include "design/feed/fitter.h"
#include "design/motion/motion.h"

/**
 * feed_motion_create() - prepare to follow a head
 * @motion: receives the means, for motion_free() after a failure too
 * @fitter: taken over, and zeroed
 * @ahead: the filter for a head that looks ahead
 *
 * Return: 0 or a negative errno.
 */
int feed_motion_create(struct motion **motion, struct fitter *fitter,
		       const struct matrix *ahead);

#endif
