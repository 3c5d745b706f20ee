/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The signals that measure a response, and when a take plays them. A take is a
 * silent lead, and then a turn for each speaker. In a turn, a sweep or a TSP is
 * repeated with a gap after each; an MLS runs without a break for one period
 * more than it has repeats, and one gap follows.
 */
#ifndef PINNA_MEASURE_EXCITATION_H
#define PINNA_MEASURE_EXCITATION_H

#include "base/cleanup.h"
#include "base/types.h"

#define EXCITATION_MIN_RATE 8000
#define EXCITATION_MAX_RATE 192000
#define EXCITATION_MIN_SECONDS 0.25
#define EXCITATION_MAX_SECONDS 30
#define EXCITATION_MAX_REPEATS 16
#define EXCITATION_MIN_GAP_SECONDS 0.25
#define EXCITATION_MAX_GAP_SECONDS 10

/* Impulcifer's lead and gap. */
#define EXCITATION_GAP_SECONDS 2

enum excitation_kind {
	EXCITATION_SWEEP,
	EXCITATION_TSP,
	EXCITATION_MLS,
};

/* By &enum excitation_kind; ends with NULL. */
extern const char *const excitation_names[];

/**
 * struct excitation_spec - all that decides a signal and its timing
 * @kind: an &enum excitation_kind
 * @rate: in Hz
 * @seconds: of one repeat; an MLS takes the nearest length that it can have
 * @repeats: how many are averaged; two or more also show the clocks' skew
 * @gap_seconds: of the lead and of each gap, and so the longest response
 */
struct excitation_spec {
	u32 kind;
	u32 rate;
	double seconds;
	u32 repeats;
	double gap_seconds;
};

/**
 * struct excitation - a signal
 * @spec: what it is
 * @frames: of one repeat
 * @samples: one repeat; those made here peak at 1
 */
struct excitation {
	struct excitation_spec spec;
	u32 frames;
	float *samples;
};

/* Holds @spec to the limits. Returns 0 or -EINVAL. */
int excitation_check(const struct excitation_spec *spec);

/* Fills a zeroed @signal. Returns 0 or a negative errno. */
int excitation_make(struct excitation *signal,
		    const struct excitation_spec *spec);

/* The same, with the sweep that Impulcifer plays unless told otherwise. */
int excitation_make_impulcifer(struct excitation *signal, u32 rate);

static inline bool excitation_is_periodic(const struct excitation *signal)
{
	return signal->spec.kind == EXCITATION_MLS;
}

/* How often a turn plays the signal; a first period only fills the room. */
static inline u32 excitation_plays(const struct excitation *signal)
{
	return signal->spec.repeats + excitation_is_periodic(signal);
}

/* A turn without its last gap. */
u64 excitation_sound_frames(const struct excitation *signal);

u32 excitation_gap_frames(const struct excitation *signal);

/* From the start of one repeat to that of the next. */
u32 excitation_step_frames(const struct excitation *signal);

/* Where a turn starts, from 0; so also the length of a take of @turn turns. */
u64 excitation_turn_start(const struct excitation *signal, u32 turn);

/* What the speaker whose turn is @turn plays at @frame of the take. */
float excitation_sample(const struct excitation *signal, u32 turn, u64 frame);

void excitation_release(struct excitation *signal);
DEFINE_FREE(excitation, struct excitation, excitation_release(&_T))

#endif
