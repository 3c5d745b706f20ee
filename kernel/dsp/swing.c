// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "swing.h"

#define STEP_BITS 52

bool pinna_swing_is_valid(const struct pinna_swing *swing, u32 taps)
{
	static const struct pinna_swing none;

	if (!swing->taps)
		return !memcmp(swing, &none, sizeof(none));
	return swing->taps <= min_t(u32, taps, PINNA_MAX_SWING_TAPS) &&
	       swing->period_frames >= PINNA_MIN_SWING_FRAMES &&
	       swing->period_frames <= PINNA_MAX_SWING_FRAMES &&
	       swing->fade_frames &&
	       swing->fade_frames <= swing->period_frames &&
	       swing->shape < PINNA_SWING_SHAPES &&
	       swing->boost <= PINNA_MAX_SWING_BOOST &&
	       !memcmp(swing->reserved, none.reserved, sizeof(none.reserved));
}

struct pinna_swing_clock pinna_swing_at(const struct pinna_swing *swing,
					u64 time)
{
	u64 turns = div_u64(time, swing->period_frames);

	return (struct pinna_swing_clock){
		.swing = swing,
		.set = turns % 2,
		.elapsed_frames = time - turns * swing->period_frames,
		.fade_step = div_u64(BIT_ULL(STEP_BITS), swing->fade_frames),
	};
}

/* (1 - cos(pi x)) / 2 in Q30, by a quintic that is exact and level at both ends. */
static s64 raised_cosine(s64 x)
{
	s64 u = 2 * x - PINNA_Q30_ONE, square = u * u >> 30;
	/* pi/2 - (pi - 5/2) u^2 + (pi - 3)/2 u^4 */
	s64 factor = 1686629713 -
		     ((688904866 - (76016977 * square >> 30)) * square >> 30);

	return clamp_t(s64, (PINNA_Q30_ONE + (u * factor >> 30)) / 2, 0,
		       PINNA_Q30_ONE);
}

s32 pinna_swing_next(struct pinna_swing_clock *clock, u32 set)
{
	const struct pinna_swing *swing = clock->swing;
	u32 steady = swing->period_frames - swing->fade_frames;
	u32 faded = max_t(u32, clock->elapsed_frames, steady) - steady;
	s64 weight = (s64)(faded * clock->fade_step >> (STEP_BITS - 30));
	s64 overlap;

	if (swing->shape == PINNA_SWING_HAMMING)
		weight = raised_cosine(weight);
	if (set == clock->set)
		weight = PINNA_Q30_ONE - weight;
	if (++clock->elapsed_frames == swing->period_frames) {
		clock->elapsed_frames = 0;
		clock->set ^= 1;
	}
	/* 4 w (1 - w), which is also the shape of the dip that it makes up for. */
	overlap = weight * (PINNA_Q30_ONE - weight) >> 28;
	return (s32)(weight + ((overlap * swing->boost >> 30) * weight >> 30));
}
