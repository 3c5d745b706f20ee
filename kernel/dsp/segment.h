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
 * @spectra: rows of [inputs][PINNA_EARS] spectra: one for each partition, and then
 *	one for each in which the second set of a swing has taps of its own
 * @direct: the same for a single partition, with rows of
 *	[inputs][PINNA_EARS][@direct_taps]
 * @second_rows: how many rows that second set has
 * @swing: when it plays
 * @used: for each row, a bit for each input whose taps are not all zero
 */
struct pinna_segment {
	struct pinna_garbage garbage;
	struct pinna_arena arena;
	u32 partitions;
	u32 direct_taps;
	int frac_bits;
	struct pinna_complex *spectra;
	s32 *direct;
	u32 second_rows;
	struct pinna_swing swing;
	u64 used[PINNA_MAX_PARTITIONS + 1];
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
	return !segment->partitions && !segment->direct_taps;
}

/* The row that holds partition @age of @set. */
static inline u32 pinna_segment_row(const struct pinna_segment *segment,
				    u32 set, u32 age)
{
	if (!set || age >= segment->second_rows)
		return age;
	return max_t(u32, segment->partitions, 1) + age;
}

#endif
