// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "bridge/drift.h"

#define PPM 1e6

/*
 * The level is the integral of the clocks' difference, so a proportional and an
 * integral term make a loop of second order. It is critically damped at this
 * frequency, in radians a second: a step of 200 ppm moves the level by 0.8 ms.
 */
#define LOOP_OMEGA 0.1

/* Long beside a sink's period, and short beside the loop's response. */
#define SMOOTHING_S 1.5

#define MIN_PERIODS_PER_SEC 50

/*
 * A sink's pointer may move by whole periods. Readings that are this part of a
 * period apart fall evenly on the sawtooth, and cannot lock to one point of it.
 */
#define GOLDEN_SECTION 0.6180339887

u32 drift_ask_period(u32 rate, u32 wanted_frames)
{
	return min_t(u32, wanted_frames / 4, rate / MIN_PERIODS_PER_SEC);
}

u32 drift_ask_buffer(u32 wanted_frames)
{
	return 2 * wanted_frames;
}

void drift_plan(struct drift *drift, u32 rate, u32 wanted_frames,
		u32 period_frames, u32 buffer_frames)
{
	u32 target = max_t(u32, wanted_frames, 3 * period_frames);
	double step = period_frames * GOLDEN_SECTION;
	u32 longest;

	drift->rate = rate;
	drift->target_frames =
		min_t(u32, target, buffer_frames - buffer_frames / 4);
	longest = drift_ask_period(rate, drift->target_frames);
	while (step > max_t(u32, longest, 1))
		step *= GOLDEN_SECTION;
	drift->step_frames = max_t(u32, (u32)lrint(step), longest / 3 + 1);
}

void drift_restart(struct drift *drift)
{
	drift->skipping = false;
	drift->error_s = 0;
	drift->pitch_ppm = drift->offset_ppm;
}

static void steer(struct drift *drift, u32 level, u32 elapsed_frames)
{
	double elapsed_s = (double)elapsed_frames / drift->rate;
	double error_s = ((double)level - drift->target_frames) / drift->rate;
	double pitch;

	drift->error_s += (error_s - drift->error_s) * elapsed_s /
			  (SMOOTHING_S + elapsed_s);
	pitch = drift->offset_ppm - 2 * LOOP_OMEGA * drift->error_s * PPM;
	drift->pitch_ppm =
		clamp_t(double, pitch, -DRIFT_MAX_PPM, DRIFT_MAX_PPM);
	/* At the limit the integral would only wind up. */
	if (fabs(pitch) < DRIFT_MAX_PPM)
		drift->offset_ppm -= LOOP_OMEGA * LOOP_OMEGA * drift->error_s *
				     elapsed_s * PPM;
}

struct drift_move drift_step(struct drift *drift,
			     const struct drift_reading *reading)
{
	u32 level = reading->due + reading->ready + reading->queued;
	u32 excess = level - min_t(u32, level, drift->target_frames);
	struct drift_move move = { 0 };

	/* The pitch would take too long to work off what a stalled sink has left. */
	if (excess > drift->target_frames)
		drift->skipping = true;
	if (drift->skipping) {
		move.skip = min_t(u32, excess, reading->ready);
		drift->skipping = move.skip < excess;
	}
	move.carry = min_t(u32, reading->ready - move.skip, reading->room);
	/* A sink that holds nothing, such as a file, has no clock to follow. */
	if (!move.skip && reading->queued)
		steer(drift, level, move.carry);
	return move;
}
