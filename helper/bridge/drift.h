/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Holding the latency between two clocks by trimming the speed of the first.
 * Frames are the only measure of time here, so a simulation runs this very code.
 */
#ifndef PINNA_BRIDGE_DRIFT_H
#define PINNA_BRIDGE_DRIFT_H

#include "base/types.h"

#define DRIFT_MAX_PPM 5000

/**
 * struct drift - the controller; zero it to forget the clocks' difference
 * @rate: in Hz
 * @target_frames: the level to hold, and the silence that a sink starts with
 * @step_frames: how often to call drift_step()
 * @skipping: a backlog is being thrown away
 * @error_s: the level above the target, smoothed
 * @offset_ppm: how much faster the sink's clock has proved to be
 * @pitch_ppm: how much faster than nominal the source is to run now
 */
struct drift {
	u32 rate;
	u32 target_frames;
	u32 step_frames;
	bool skipping;
	double error_s;
	double offset_ppm;
	double pitch_ppm;
};

/**
 * struct drift_reading - where the frames are; the first three add up to the level
 * @due: made by the source, but not yet to be read
 * @ready: to be read from the source
 * @queued: in the sink's buffer
 * @room: what more the sink can take
 */
struct drift_reading {
	u32 due;
	u32 ready;
	u32 queued;
	u32 room;
};

/**
 * struct drift_move - what to do with the frames that are ready
 * @skip: throw away so many
 * @carry: then pass on so many
 */
struct drift_move {
	u32 skip;
	u32 carry;
};

/* The period and the buffer to ask of a sink, for a level of @wanted_frames. */
u32 drift_ask_period(u32 rate, u32 wanted_frames);
u32 drift_ask_buffer(u32 wanted_frames);

/* Sets the target and the step to suit what the sink has granted. */
void drift_plan(struct drift *drift, u32 rate, u32 wanted_frames,
		u32 period_frames, u32 buffer_frames);

/* Both ends start afresh. What is known of their clocks stays. */
void drift_restart(struct drift *drift);

/* Takes a reading, and updates @drift->pitch_ppm. */
struct drift_move drift_step(struct drift *drift,
			     const struct drift_reading *reading);

#endif
