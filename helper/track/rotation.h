/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Poses as unit quaternions, in which they can be combined and blended. */
#ifndef PINNA_TRACK_ROTATION_H
#define PINNA_TRACK_ROTATION_H

#include "design/source/pose.h"

/**
 * struct rotation - a right-handed turn, in the axes of &struct vector
 * @w: the cosine of half its angle
 * @v: its axis, times the sine
 */
struct rotation {
	double w;
	struct vector v;
};

#define ROTATION_NONE ((struct rotation){ .w = 1 })

struct rotation rotation_from_pose(struct pose pose);

/* The turn about @turn_deg by its length in degrees, and back; the latter takes the shortest way. */
struct rotation rotation_from_vector(struct vector turn_deg);
struct vector rotation_to_vector(struct rotation r);

/* Yaw and roll come back within 180 degrees, and pitch within 90. */
struct pose rotation_to_pose(struct rotation r);

/* @first, and then @second about the axes that it has turned. */
struct rotation rotation_combine(struct rotation first, struct rotation second);

struct rotation rotation_inverse(struct rotation r);

/* The least turn that leads from @a to @b. */
double rotation_angle_deg(struct rotation a, struct rotation b);

/* So far along the shortest way; @share runs from 0 to 1. */
struct rotation rotation_blend(struct rotation from, struct rotation to,
			       double share);

#endif
