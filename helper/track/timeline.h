/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A head's movement, known in advance. */
#ifndef PINNA_TRACK_TIMELINE_H
#define PINNA_TRACK_TIMELINE_H

#include "base/cleanup.h"
#include "base/types.h"
#include "track/rotation.h"

struct timed_pose {
	double time_s;
	struct pose pose;
};

/**
 * struct timeline - poses in order of time; two at one time are a jump
 * @count: how many
 * @point: [@count]
 */
struct timeline {
	u32 count;
	struct timed_pose *point;
};

/* The first and the last pose are held outside their times. Needs one pose. */
struct rotation timeline_at(const struct timeline *timeline, double time_s);

DEFINE_FREE(timeline, struct timeline, free(_T.point))

#endif
