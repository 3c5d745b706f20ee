/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a tier and its job both work on; tier.h explains them. */
#ifndef PINNA_DSP_TIER_STATE_H
#define PINNA_DSP_TIER_STATE_H

#include "ring.h"
#include "segment.h"

#define PINNA_MAX_VOICES 4

/**
 * struct pinna_fade - a fade between two filters
 * @start: the output frame at which it begins
 * @length_bits: it lasts 2 to this power frames
 */
struct pinna_fade {
	u64 start;
	u32 length_bits;
};

enum pinna_role {
	PINNA_ALONE,
	PINNA_FADING_IN,
	PINNA_FADING_OUT
};

/**
 * struct pinna_voice - one rendering within a job
 * @segment: through what
 * @role: how a change of filter weights it
 * @swing: the swing that weights it too, or NULL
 * @set: which of the segment's sets of taps it plays
 * @ages: how many of the newest partitions are yet to be multiplied
 */
struct pinna_voice {
	const struct pinna_segment *segment;
	enum pinna_role role;
	const struct pinna_swing *swing;
	u32 set;
	u32 ages;
};

/**
 * struct pinna_job - the work for one partition's length of output
 * @time: the input up to here is what it has
 * @is_head_start: it only multiplies the older spectra, for the next job
 * @cost: of all its steps
 * @spent: the cost of those done
 * @pending: a bit for each input that is yet to be transformed
 * @fade: the tier's, as it was at the start
 * @voices: how many
 * @voice: the one in hand
 * @terms: how many it has
 * @term: the next to be multiplied
 * @bin: the first of the slice that is being multiplied
 * @ear: the next to be transformed back
 * @of: each voice
 */
struct pinna_job {
	u64 time;
	bool is_head_start;
	u32 cost;
	u32 spent;
	u64 pending;
	struct pinna_fade fade;
	u32 voices;
	u32 voice;
	u32 terms;
	u32 term;
	u32 bin;
	u32 ear;
	struct pinna_voice of[PINNA_MAX_VOICES];
};

/**
 * struct pinna_tier - a tier
 * @cut: its place in the filter
 * @ring: its input
 * @ops: its inner loops
 * @twiddles: for its transforms
 * @arena: holds its arrays
 * @history: input spectra, a ring of one row for each partition
 * @newest: the row of @history that holds the latest
 * @live: for each row, a bit for each input that was not silent. The spectra of
 *	the others are neither made nor read.
 * @terms: of the voice in hand
 * @head_start: the voice whose older terms are in @sums; with none, it has no segment
 * @sums: its products, [PINNA_EARS][2 * points]
 * @work: for one transform
 * @out: wide samples, [2][PINNA_EARS][points]: one half plays while a job fills
 *	the other
 * @audible: whether each half holds anything
 * @playing: its segment
 * @leaving: the one that it fades from, or NULL
 * @waiting: the one that it will fade to next, or NULL
 * @fade: from @leaving to @playing
 * @job: the present job
 */
struct pinna_tier {
	struct pinna_cut cut;
	const struct pinna_ring *ring;
	const struct pinna_ops *ops;
	struct pinna_twiddles twiddles;
	struct pinna_arena arena;

	struct pinna_complex *history;
	u32 newest;
	u64 live[PINNA_MAX_PARTITIONS];
	struct pinna_term *terms;
	struct pinna_voice head_start;
	s64 *sums;
	struct pinna_complex *work;
	s64 *out;
	bool audible[2];

	struct pinna_segment *playing;
	struct pinna_segment *leaving;
	struct pinna_segment *waiting;
	struct pinna_fade fade;
	struct pinna_job job;
};

/* The output frame at which the job with the input up to @time starts. */
static inline u64 pinna_tier_output_time(const struct pinna_tier *tier,
					 u64 time)
{
	return time - tier->cut.points + tier->cut.first_tap;
}

/* Which half of the output holds the frame at @time. */
static inline u32 pinna_tier_half(const struct pinna_tier *tier, u64 time)
{
	return !!((time - tier->cut.first_tap) & tier->cut.points);
}

static inline s64 *pinna_tier_output(const struct pinna_tier *tier, u32 ear,
				     u64 time)
{
	size_t row = pinna_tier_half(tier, time) * PINNA_EARS + ear;

	return tier->out + row * tier->cut.points +
	       ((time - tier->cut.first_tap) & (tier->cut.points - 1));
}

#endif
