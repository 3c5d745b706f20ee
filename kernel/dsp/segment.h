/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One tier's share of one filter, ready to play. It never changes once made. */
#ifndef PINNA_DSP_SEGMENT_H
#define PINNA_DSP_SEGMENT_H

#include "arena.h"
#include "filter.h"
#include "garbage.h"
#include "ops.h"
#include "plan.h"

/**
 * struct pinna_segment - a tier's share of a filter
 * @garbage: to be dropped by
 * @arena: holds @spectra or @direct
 * @partitions: that the filter reaches; 0 in direct form
 * @direct_taps: the filter's length in direct form, else 0
 * @frac_bits: the Q format of @spectra or @direct. It keeps the magnitudes of
 *	all that one ear adds up under 2^32, so that 64-bit sums cannot overflow.
 * @spectra: [@partitions][inputs][PINNA_EARS], PINNA_SPECTRUM_STRIDE() apart
 * @direct: [inputs][PINNA_EARS][@direct_taps]
 * @second: its twin from the second set of a swing, which it owns; or NULL
 * @swing: when that plays
 * @used: for each partition, a bit for each input whose taps are not all zero
 */
struct pinna_segment {
	struct pinna_garbage garbage;
	struct pinna_arena arena;
	u32 partitions;
	u32 direct_taps;
	int frac_bits;
	struct pinna_complex *spectra;
	s32 *direct;
	struct pinna_segment *second;
	struct pinna_swing swing;
	u64 used[PINNA_MAX_PARTITIONS];
};

/**
 * pinna_segment_create() - cut a segment from a filter and transform it
 * @filter: has passed pinna_filter_check()
 * @cut: the tier's place in it
 * @ops: the tier's inner loops
 * @twiddles: the tier's
 *
 * Return: the segment, empty if the filter ends before it, or NULL.
 */
struct pinna_segment *
pinna_segment_create(const struct pinna_filter *filter,
		     const struct pinna_cut *cut, const struct pinna_ops *ops,
		     const struct pinna_twiddles *twiddles);

void pinna_segment_free(struct pinna_segment *segment);

static inline bool pinna_segment_is_empty(const struct pinna_segment *segment)
{
	return !segment->partitions && !segment->direct_taps &&
	       !segment->second;
}

#endif
