// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "measure/plan.h"

/* A stereo pair stands this far to each side of the front. */
#define PAIR_DEG 30

_Static_assert(MEASURE_MAX_SEATINGS >= PINNA_SLOT_SPEAKERS,
	       "a stage holds a step for each speaker");

const char *const speaker_set_names[] = {
	"none", "1", "2", "5.1", "7.1", NULL
};

static struct step *add_step(struct stage *stage)
{
	struct step *step = &stage->step[stage->count++];

	*step = (struct step){ .level_db = NAN };
	return step;
}

static void add_turn(struct step *step, u8 slot, u8 from)
{
	step->from[step->plan.turns] = from;
	step->plan.slot[step->plan.turns++] = slot;
}

/* Returns the speaker of @layout at @azimuth_deg, or NULL. */
static const struct speaker *speaker_at(const struct layout *layout,
					int azimuth_deg)
{
	for (u32 i = 0; i < layout->count; i++)
		if (lrintf(layout->speaker[i].azimuth_deg) == azimuth_deg)
			return &layout->speaker[i];
	return NULL;
}

/* Every speaker is really there: each left one goes with its mirror image. */
static void plan_seated(struct stage *stage, const struct layout *layout,
			u8 slot, int azimuth_deg)
{
	struct step *step;

	if (azimuth_deg < 0)
		return;
	step = add_step(stage);
	add_turn(step, slot, slot);
	if (azimuth_deg) {
		slot = speaker_at(layout, -azimuth_deg)->slot;
		add_turn(step, slot, slot);
	}
}

static bool stage_has(const struct stage *stage, u8 slot)
{
	for (u32 i = 0; i < stage->count; i++)
		if (slots_find(stage->step[i].plan.slot,
			       stage->step[i].plan.turns, slot) >= 0)
			return true;
	return false;
}

/* The pair stands for two speakers where they are as far apart, or else for one. */
static void plan_with_pair(struct stage *stage, const struct layout *layout,
			   u8 slot, int azimuth_deg)
{
	const struct speaker *left =
		speaker_at(layout, azimuth_deg + 2 * PAIR_DEG);
	const struct speaker *right =
		speaker_at(layout, azimuth_deg - 2 * PAIR_DEG);
	struct step *step;

	if (stage_has(stage, slot))
		return;
	step = add_step(stage);
	if (right || (!left && azimuth_deg >= 0)) {
		step->facing_deg = PAIR_DEG - azimuth_deg;
		add_turn(step, slot, PINNA_SLOT_FL);
		if (right)
			add_turn(step, right->slot, PINNA_SLOT_FR);
	} else {
		step->facing_deg = -PAIR_DEG - azimuth_deg;
		if (left)
			add_turn(step, left->slot, PINNA_SLOT_FL);
		add_turn(step, slot, PINNA_SLOT_FR);
	}
}

static void plan_with_one(struct stage *stage, u8 slot, int azimuth_deg)
{
	struct step *step = add_step(stage);

	step->facing_deg = -azimuth_deg;
	add_turn(step, slot, PINNA_SLOT_FL);
}

void stage_of_speakers(struct stage *stage, enum speaker_set set,
		       enum layout_id id)
{
	const struct layout *layout;

	if (id == LAYOUT_AUTO)
		id = set == SPEAKER_SET_5_1 ? LAYOUT_5_1 : LAYOUT_7_1;
	/* No turn of the listener raises a loudspeaker. */
	if (id == LAYOUT_5_1_2 || id == LAYOUT_5_1_4)
		id = LAYOUT_5_1;
	if (id == LAYOUT_7_1_4)
		id = LAYOUT_7_1;
	if (set == SPEAKER_SET_5_1 && id == LAYOUT_7_1)
		set = SPEAKER_SET_TWO;
	layout = layout_get(id);
	stage->count = 0;
	for (u32 i = 0; set != SPEAKER_SET_NONE && i < layout->count; i++) {
		int azimuth_deg = (int)lrintf(layout->speaker[i].azimuth_deg);
		u8 slot = layout->speaker[i].slot;

		if (slot == PINNA_SLOT_LFE)
			continue;
		if (set == SPEAKER_SET_ONE)
			plan_with_one(stage, slot, azimuth_deg);
		else if (set == SPEAKER_SET_TWO)
			plan_with_pair(stage, layout, slot, azimuth_deg);
		else
			plan_seated(stage, layout, slot, azimuth_deg);
	}
}

void stage_of_headphones(struct stage *stage, u32 seatings)
{
	stage->count = 0;
	for (u32 seating = 1; seating <= seatings; seating++) {
		struct step *step = add_step(stage);

		step->plan = plan_headphones(seating);
		memcpy(step->from, step->plan.slot, sizeof(step->from));
	}
}

struct step *stage_next(struct stage *stage)
{
	for (u32 i = 0; i < stage->count; i++)
		if (!stage->step[i].done)
			return &stage->step[i];
	return NULL;
}

void stage_forget(struct stage *stage)
{
	for (u32 i = 0; i < stage->count; i++)
		stage->step[i].done = false;
}

void stage_keep_level(struct stage *stage, double level_db)
{
	for (u32 i = 0; i < stage->count; i++)
		if (fabs(stage->step[i].level_db - level_db) > 0.01)
			stage->step[i].done = false;
}

double stage_level(const struct stage *stage)
{
	for (u32 i = 0; i < stage->count; i++)
		if (stage->step[i].done && !isnan(stage->step[i].level_db))
			return stage->step[i].level_db;
	return NAN;
}
