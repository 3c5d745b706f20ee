/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The directions that the quiz asks about: three in front, and their mirror images behind. */
#ifndef PINNA_QUIZ_DIRECTIONS_H
#define PINNA_QUIZ_DIRECTIONS_H

#include "base/types.h"

enum quiz_direction {
	QUIZ_FRONT_LEFT,
	QUIZ_FRONT_RIGHT,
	QUIZ_FRONT_CENTRE,
	QUIZ_BACK_LEFT,
	QUIZ_BACK_RIGHT,
	QUIZ_BACK_CENTRE,
	QUIZ_DIRECTIONS,
};

/* A direction and its mirror image lie on one cone around the axis of the ears. */
#define QUIZ_CONES 3

/* A head is judged by the first so many. 7.1 has no speaker straight behind. */
#define QUIZ_JUDGED 5

static inline bool quiz_is_behind(u32 direction)
{
	return direction >= QUIZ_CONES;
}

/* To the left of the median plane. */
static inline int quiz_lateral_deg(u32 direction)
{
	static const int lateral_deg[QUIZ_CONES] = { 30, -30, 0 };

	return lateral_deg[direction % QUIZ_CONES];
}

#endif
