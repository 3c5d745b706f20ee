// SPDX-License-Identifier: GPL-2.0-or-later
#include "plan.h"

/*
 * A tier's transforms cost about as much as seven partitions, which makes a factor
 * of eight the cheapest. Two steps of four are better than a last one of two.
 */
static u32 next_points(u32 points)
{
	if (points * 16 == PINNA_MAX_POINTS)
		return points * 4;
	return min_t(u32, points * 8, PINNA_MAX_POINTS);
}

/* The first tap of the tier after one of @points. */
static u32 next_first_tap(u32 points, u32 block_frames)
{
	u32 next = next_points(points);

	return next > 8 * block_frames ? next + points : next;
}

/* The last tier has no next one to end it; it doubles until the filter fits. */
static u32 cut_partitions(const struct pinna_cut *cut, u32 block_frames,
			  u32 taps)
{
	u32 partitions = 1;

	if (cut->points < PINNA_MAX_POINTS)
		return (next_first_tap(cut->points, block_frames) -
			cut->first_tap) /
		       cut->points;
	while (cut->first_tap + partitions * cut->points < taps)
		partitions *= 2;
	return partitions;
}

void pinna_plan_make(struct pinna_plan *plan, u32 block_frames, u32 taps)
{
	u32 points = block_frames;

	memset(plan, 0, sizeof(*plan));
	if (taps <= PINNA_DIRECT_TAPS) {
		plan->tiers = 1;
		plan->max_taps = PINNA_DIRECT_TAPS;
		plan->cut[0].points = points;
	}
	for (; plan->max_taps < taps; points = next_points(points)) {
		struct pinna_cut *cut = &plan->cut[plan->tiers++];

		cut->first_tap = plan->max_taps;
		cut->points = points;
		cut->partitions = cut_partitions(cut, block_frames, taps);
		plan->max_taps += cut->partitions * points;
	}
}
