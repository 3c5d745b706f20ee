/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How a filter is cut up: into tiers, each of equal partitions, which grow along
 * the filter. The block size alone fixes the cuts, and a filter's length only
 * says how many of them it reaches. At block 64 they are
 *
 *	8 x 64 | 8 x 512 | n x 4096
 *
 * A later tier starts one of its partitions into the filter, which passes while
 * its input arrives. That leaves two blocks for the work on that input. Where this
 * would make those blocks much dearer than the rest, it starts a little later.
 */
#ifndef PINNA_DSP_PLAN_H
#define PINNA_DSP_PLAN_H

#include "port.h"

#define PINNA_MAX_TIERS 4

/* Larger transforms would cost precision, and time with preemption off. */
#define PINNA_MAX_POINTS 4096
#define PINNA_MAX_PARTITIONS (PINNA_MAX_TAPS / PINNA_MAX_POINTS)

/* Up to here direct form is cheaper than transforms, and it is exact. */
#define PINNA_DIRECT_TAPS 16

/**
 * struct pinna_cut - the part of a filter that one tier has room for
 * @first_tap: where it starts
 * @points: the length of a partition
 * @partitions: how many; 0 in a plan for direct form alone
 */
struct pinna_cut {
	u32 first_tap;
	u32 points;
	u32 partitions;
};

/**
 * struct pinna_plan - the tiers of a convolver
 * @tiers: how many
 * @max_taps: the longest filter that they hold
 * @cut: of each
 */
struct pinna_plan {
	u32 tiers;
	u32 max_taps;
	struct pinna_cut cut[PINNA_MAX_TIERS];
};

/**
 * pinna_plan_make() - plan for a filter, with room for one a little longer
 * @plan: receives the plan
 * @block_frames: the block size
 * @taps: the filter's length
 */
void pinna_plan_make(struct pinna_plan *plan, u32 block_frames, u32 taps);

/* The tap at which tier @index ends, in a filter of @taps. */
static inline u32 pinna_plan_end(const struct pinna_plan *plan, u32 index,
				 u32 taps)
{
	return index + 1 < plan->tiers ?
		       min_t(u32, taps, plan->cut[index + 1].first_tap) :
		       taps;
}

#endif
