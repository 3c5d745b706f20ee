/* SPDX-License-Identifier: GPL-2.0-or-later */
/* When each of a swing's two sets of taps plays, and how loud. */
#ifndef PINNA_DSP_SWING_H
#define PINNA_DSP_SWING_H

#include "port.h"

/**
 * struct pinna_swing_clock - a place in the swing, that moves on frame by frame
 * @swing: the swing
 * @set: whose turn it is, 0 or 1
 * @elapsed_frames: of that turn
 * @fade_step: one frame's share of a fade, Q52
 */
struct pinna_swing_clock {
	const struct pinna_swing *swing;
	u32 set;
	u32 elapsed_frames;
	u64 fade_step;
};

/* Whether @swing keeps to the ABI's limits, for a filter of @taps. */
bool pinna_swing_is_valid(const struct pinna_swing *swing, u32 taps);

/* The place at output frame @time. */
struct pinna_swing_clock pinna_swing_at(const struct pinna_swing *swing,
					u64 time);

/* Whether one set plays alone for the next @frames. */
static inline bool pinna_swing_is_steady(const struct pinna_swing_clock *clock,
					 u32 frames)
{
	return clock->elapsed_frames + frames <=
	       clock->swing->period_frames - clock->swing->fade_frames;
}

/* The weight of @set now, Q30 and under 1.5; then moves on by a frame. */
s32 pinna_swing_next(struct pinna_swing_clock *clock, u32 set);

#endif
