/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A tier: uniform partitioned convolution, by overlap-save, of one stretch of the
 * filter. Each time that a partition's length of input is in, it starts a job:
 * transform the inputs, multiply the history of their spectra by the segment's,
 * and transform each ear's sum back. The job is done in small steps, a fair share
 * in each block until its output is due. The blocks that are left give the next
 * job a head start: all but the newest of its spectra are known by then.
 *
 * The history does not depend on the filter. So in a fade the job simply renders
 * two voices, the old segment and the new, and blends them; neither lacks a tail.
 * A swing doubles the voices in the same way.
 */
#ifndef PINNA_DSP_TIER_H
#define PINNA_DSP_TIER_H

#include "tier_state.h"

/* Set up a zeroed tier. Returns 0 or -ENOMEM; release it either way. */
int pinna_tier_init(struct pinna_tier *tier, const struct pinna_cut *cut,
		    const struct pinna_ring *ring, const struct pinna_ops *ops);
void pinna_tier_release(struct pinna_tier *tier);

/* Forget all input, and go straight to the last segment offered. */
void pinna_tier_reset(struct pinna_tier *tier, struct pinna_garbage **garbage);

/* Let @segment wait for its fade, in place of any other. */
void pinna_tier_offer(struct pinna_tier *tier, struct pinna_segment *segment,
		      struct pinna_garbage **garbage);

/* The first output frame that no job has started on. */
u64 pinna_tier_earliest_change(const struct pinna_tier *tier);

/* Start to fade to the waiting segment. No other fade may be under way. */
void pinna_tier_begin_fade(struct pinna_tier *tier, struct pinna_fade fade);

/**
 * pinna_tier_work() - do the share of work that falls to the block just in
 * @tier: the tier
 * @block_frames: the block size
 * @section: is open
 * @garbage: takes a segment whose fade has ended
 */
void pinna_tier_work(struct pinna_tier *tier, u32 block_frames,
		     struct pinna_section *section,
		     struct pinna_garbage **garbage);

#endif
