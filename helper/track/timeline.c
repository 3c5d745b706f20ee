// SPDX-License-Identifier: GPL-2.0-or-later
#include "track/timeline.h"

struct rotation timeline_at(const struct timeline *timeline, double time_s)
{
	const struct timed_pose *before = timeline->point;
	const struct timed_pose *after = before + timeline->count - 1;

	if (time_s >= after->time_s)
		return rotation_from_pose(after->pose);
	if (time_s < before->time_s)
		return rotation_from_pose(before->pose);
	while (after - before > 1) {
		const struct timed_pose *middle = before + (after - before) / 2;

		if (middle->time_s <= time_s)
			before = middle;
		else
			after = middle;
	}
	return rotation_blend(rotation_from_pose(before->pose),
			      rotation_from_pose(after->pose),
			      (time_s - before->time_s) /
				      (after->time_s - before->time_s));
}
