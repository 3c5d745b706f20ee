/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed's filter for a head that turns. */
#ifndef PINNA_DESIGN_FEED_MOTION_H
#define PINNA_DESIGN_FEED_MOTION_H

#include "design/feed_solver.h"
#include "design/motion.h"

/* Fills a zeroed @matrix for @pose, with the profile's corrections after the fit. */
int feed_make(struct matrix *matrix, struct feed_solver *solver,
	      const struct matrix *correction, struct pose pose);

/**
 * feed_motion_create() - prepare to follow a head
 * @motion: receives the means, for motion_free() after a failure too
 * @solver: taken over, and set to NULL
 * @correction: one input's paths, or zeroed; likewise
 * @ahead: the filter for a head that looks ahead
 *
 * Return: 0 or a negative errno.
 */
int feed_motion_create(struct motion **motion, struct feed_solver **solver,
		       struct matrix *correction, const struct matrix *ahead);

#endif
