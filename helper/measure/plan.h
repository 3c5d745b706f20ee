/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which takes make a layout from the loudspeakers at hand, and how to sit for each. */
#ifndef PINNA_MEASURE_PLAN_H
#define PINNA_MEASURE_PLAN_H

#include "design/source/speakers.h"
#include "measure/recording.h"

#define MEASURE_MAX_SEATINGS 16

/* The real loudspeakers, in the order of speaker_set_names. */
enum speaker_set {
	SPEAKER_SET_NONE,
	SPEAKER_SET_ONE,
	SPEAKER_SET_TWO,
	SPEAKER_SET_5_1,
	SPEAKER_SET_7_1,
};

extern const char *const speaker_set_names[];

/**
 * struct step - one take, of one or two turns
 * @plan: what it stands for
 * @from: the slot of the real loudspeaker or cup that plays each turn
 * @facing_deg: the listener's direction, anticlockwise from the front
 * @done: whether the folder has it
 * @level_db: at which it was played; NAN if that is not known
 */
struct step {
	struct recording_plan plan;
	u8 from[PINNA_EARS];
	int facing_deg;
	bool done;
	double level_db;
};

/* Takes that share a device and a level: the speakers', or the headphones'. */
struct stage {
	u32 count;
	struct step step[MEASURE_MAX_SEATINGS];
};

/* The first step has FL. LAYOUT_AUTO is 7.1, but for a real set of 5.1. */
void stage_of_speakers(struct stage *stage, enum speaker_set set,
		       enum layout_id id);
void stage_of_headphones(struct stage *stage, u32 seatings);

/* Returns the first step that is not done, or NULL. */
struct step *stage_next(struct stage *stage);

/* Counts no step as done. */
void stage_forget(struct stage *stage);

/* The same for steps played at another level, which would be out of balance. */
void stage_keep_level(struct stage *stage, double level_db);

/* The level of the first step that is done and has one, or NAN. */
double stage_level(const struct stage *stage);

#endif
