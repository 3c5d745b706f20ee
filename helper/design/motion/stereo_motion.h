/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lets the inputs for stereo move with the speakers that they are mixed from. */
#ifndef PINNA_DESIGN_MOTION_STEREO_MOTION_H
#define PINNA_DESIGN_MOTION_STEREO_MOTION_H

#include "design/motion/motion.h"

/**
 * stereo_motion_wrap() - make a motion of speakers serve a filter with stereo
 * @motion: that of the speakers; replaced by one that owns it
 * @feeds: from the sides to the speakers, as stereo_mix() takes them
 * @matrix: the finished filter, whose last two inputs are the sides
 *
 * Return: 0 or a negative errno.
 */
int stereo_motion_wrap(struct motion **motion, const struct matrix *feeds,
		       const struct matrix *matrix);

#endif
