// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "limiter.h"

/* Half a wave of 12.5 Hz. */
#define HOLD_MS 40
#define RELEASE_CDB_PER_SECOND 4000

void pinna_limiter_init(struct pinna_limiter *limiter, u32 rate)
{
	u32 strides_per_second;

	limiter->stride_bits = rate > 96000 ? 6 : rate > 48000 ? 5 : 4;
	strides_per_second = max_t(u32, rate >> limiter->stride_bits, 100);
	limiter->hold_strides = strides_per_second * HOLD_MS / 1000;
	limiter->release =
		pinna_exp2(pinna_log_from_cdb(RELEASE_CDB_PER_SECOND) /
				   (s32)strides_per_second,
			   30) -
		PINNA_Q30_ONE;
	limiter->limited_frames = 0;
	pinna_limiter_reset(limiter);
}

void pinna_limiter_reset(struct pinna_limiter *limiter)
{
	u32 i;

	memset(&limiter->state, 0, sizeof(limiter->state));
	limiter->state.from = PINNA_Q30_ONE;
	limiter->state.to = PINNA_Q30_ONE;
	for (i = 0; i < PINNA_LIMITER_STRIDES; i++)
		limiter->state.need[i] = PINNA_Q30_ONE;
}

static s32 gain_for_peak(u64 peak)
{
	if (peak <= PINNA_CEILING)
		return PINNA_Q30_ONE;
	return (s32)div64_u64((u64)PINNA_CEILING << 30, peak);
}

/* Hold or rise, never past @lowest, the least that any waiting stride needs. */
static s32 limiter_relax(struct pinna_limiter *limiter, s32 gain, s32 lowest)
{
	/* A peak within 1/64 of the ceiling is the same note going on. */
	if (lowest < PINNA_Q30_ONE && lowest <= gain + gain / 64)
		limiter->state.holding = limiter->hold_strides;
	if (limiter->state.holding) {
		limiter->state.holding--;
		return gain;
	}
	return min_t(s32, lowest,
		     gain + 1 + ((s64)gain * limiter->release >> 30));
}

/* A stride has come in: choose the gain at the end of the next one out. */
static void limiter_plan(struct pinna_limiter *limiter)
{
	s32 *need = limiter->state.need;
	s32 from = limiter->state.to;
	s32 lowest = gain_for_peak(limiter->state.peak);
	s32 newest = lowest, to;
	int i;

	for (i = 0; i < PINNA_LIMITER_STRIDES - 1; i++) {
		need[i] = need[i + 1];
		lowest = min_t(s32, lowest, need[i]);
	}
	need[i] = newest;
	limiter->state.peak = 0;

	to = limiter_relax(limiter, from, lowest);
	for (i = 1; i < PINNA_LIMITER_STRIDES; i++)
		if (need[i] < from)
			to = min_t(s32, to, from - (from - need[i]) / i);
	limiter->state.from = from;
	limiter->state.to = to;
}

/* Scale the frames that are about to leave the line; all are in one stride. */
static void limiter_turn_down(struct pinna_limiter *limiter, u32 frames)
{
	s64 change = (s64)limiter->state.to - limiter->state.from;
	u32 bits = limiter->stride_bits;
	u32 at = limiter->state.position, ear;

	limiter->limited_frames += frames;
	for (; frames; frames--, at++) {
		s32 gain = limiter->state.from +
			   (s32)(change * (at & ((1 << bits) - 1)) >> bits);

		for (ear = 0; ear < PINNA_EARS; ear++) {
			s64 *sample = &limiter->state.line[at][ear];

			*sample = pinna_wide_scale(*sample, gain);
		}
	}
}

static void limiter_exchange(struct pinna_limiter *limiter, s32 *out,
			     const s64 *left, const s64 *right, u32 frames)
{
	s64(*line)[PINNA_EARS] = limiter->state.line + limiter->state.position;
	u64 peak = limiter->state.peak;
	size_t i;

	for (i = 0; i < frames; i++) {
		u64 louder = max_t(u64, pinna_magnitude(left[i]),
				   pinna_magnitude(right[i]));

		out[2 * i] = (s32)line[i][0];
		out[2 * i + 1] = (s32)line[i][1];
		line[i][0] = left[i];
		line[i][1] = right[i];
		peak = max_t(u64, peak, louder);
	}
	limiter->state.peak = peak;
}

void pinna_limiter_run(struct pinna_limiter *limiter, s32 *out,
		       s64 *const in[PINNA_EARS], u32 frames)
{
	u32 stride = 1 << limiter->stride_bits;
	size_t done, count;

	for (done = 0; done < frames; done += count) {
		u32 left_in_stride =
			stride - (limiter->state.position & (stride - 1));

		count = min_t(u32, frames - done, left_in_stride);
		if (limiter->state.from < PINNA_Q30_ONE ||
		    limiter->state.to < PINNA_Q30_ONE)
			limiter_turn_down(limiter, count);
		limiter_exchange(limiter, out + done * PINNA_EARS, in[0] + done,
				 in[1] + done, count);
		limiter->state.position += count;
		limiter->state.position &= pinna_limiter_delay(limiter) - 1;
		if (count == left_in_stride)
			limiter_plan(limiter);
	}
}
