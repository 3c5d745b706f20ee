/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The look-ahead limiter, with one gain for both ears.
 *
 * Audio waits in a line of four strides. Once a stride is in, its peak says what
 * gain it needs, and the gain runs there in straight lines over the three strides
 * before it. It holds, so as not to follow a low note's waves, and then rises at
 * a steady rate in dB to exactly 1, where no bit is changed.
 */
#ifndef PINNA_DSP_LIMITER_H
#define PINNA_DSP_LIMITER_H

#include "port.h"

/* -1 dBFS in Q31, on a step of 16 bits: room for peaks between samples. */
#define PINNA_CEILING (29204 << 16)

#define PINNA_LIMITER_STRIDES 4
#define PINNA_LIMITER_MAX_STRIDE 64

/**
 * struct pinna_limiter - the limiter
 * @stride_bits: a stride is 2 to this power frames, about a third of a ms
 * @hold_strides: how long the gain holds
 * @release: by how much of itself it rises in a stride, Q30
 * @limited_frames: how many it has turned down
 * @state: what a reset forgets
 * @state.position: of the next frame in @state.line
 * @state.holding: strides until the gain may rise
 * @state.peak: of the stride that is coming in
 * @state.from: the gain at the start of the stride that is going out, Q30
 * @state.to: and at its end
 * @state.need: the highest gain that each stride may have, oldest first
 * @state.line: the waiting audio
 */
struct pinna_limiter {
	u32 stride_bits;
	u32 hold_strides;
	s32 release;
	u64 limited_frames;
	struct {
		u32 position;
		u32 holding;
		u64 peak;
		s32 from;
		s32 to;
		s32 need[PINNA_LIMITER_STRIDES];
		s64 line[PINNA_LIMITER_STRIDES * PINNA_LIMITER_MAX_STRIDE]
			[PINNA_EARS];
	} state;
};

static inline u32 pinna_limiter_delay(const struct pinna_limiter *limiter)
{
	return PINNA_LIMITER_STRIDES << limiter->stride_bits;
}

void pinna_limiter_init(struct pinna_limiter *limiter, u32 rate);
void pinna_limiter_reset(struct pinna_limiter *limiter);

/**
 * pinna_limiter_run() - delay and limit
 * @limiter: the limiter
 * @out: receives interleaved stereo, Q31, within PINNA_CEILING
 * @in: each ear's wide samples
 * @frames: how many
 */
void pinna_limiter_run(struct pinna_limiter *limiter, s32 *out,
		       s64 *const in[PINNA_EARS], u32 frames);

#endif
