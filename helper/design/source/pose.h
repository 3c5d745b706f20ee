/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How a head is turned. */
#ifndef PINNA_DESIGN_SOURCE_POSE_H
#define PINNA_DESIGN_SOURCE_POSE_H

#include "signal/vector.h"

/**
 * struct pose - three turns, made in this order, each about the head's own axis
 * @yaw_deg: to the left
 * @pitch_deg: up
 * @roll_deg: towards the right shoulder
 */
struct pose {
	double yaw_deg;
	double pitch_deg;
	double roll_deg;
};

/* Turns the part of a vector that lies in one plane, from @to towards @from. */
static inline void pose_turn_back(double *from, double *to, double angle_deg)
{
	double cosine = cos(angle_deg * RADIANS_PER_DEGREE);
	double sine = sin(angle_deg * RADIANS_PER_DEGREE);
	double along = *from * cosine + *to * sine;

	*to = *to * cosine - *from * sine;
	*from = along;
}

/* Where a direction in the room lies for a head in @pose. */
static inline struct vector pose_view(struct pose pose, struct vector v)
{
	pose_turn_back(&v.x, &v.y, pose.yaw_deg);
	pose_turn_back(&v.x, &v.z, pose.pitch_deg);
	pose_turn_back(&v.y, &v.z, pose.roll_deg);
	return v;
}

#endif
