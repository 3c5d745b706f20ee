// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What a move changes in the speakers' paths is mixed as those paths were, and added to the
 * sides. An upmix's surrounds come too late for that, and stay like the room.
 */
#include "base/alloc.h"
#include "design/motion/stereo_motion.h"
#include "design/stages/stereo.h"
#include "signal/samples.h"

/**
 * struct stereo_motion - a filter whose stereo moves
 * @motion: its interface
 * @speakers: moves the speakers
 * @feeds: the first taps of those from the sides to them
 * @still: the speakers' start, before any move
 * @change: room for how that has changed
 * @rest: the filter's start, before any move
 * @start: the result
 */
struct stereo_motion {
	struct motion motion;
	struct motion *speakers;
	struct matrix feeds;
	struct matrix still;
	struct matrix change;
	struct matrix rest;
	struct matrix start;
};

static int stereo_motion_render(struct motion *motion,
				const struct matrix **start, struct pose pose,
				const double *offset_deg)
{
	struct stereo_motion *state =
		container_of(motion, struct stereo_motion, motion);
	struct matrix pair __free(matrix) = { 0 };
	const struct matrix *moved;
	int err = state->speakers->render(state->speakers, &moved, pose,
					  offset_deg);
	size_t kept;

	if (err)
		return err;
	for (size_t i = 0; i < matrix_size(moved); i++)
		state->change.data[i] = moved->data[i] - state->still.data[i];
	err = stereo_mix(&pair, &state->feeds, &state->change, motion->taps);
	if (err)
		return err;
	kept = matrix_size(&state->start) - matrix_size(&pair);
	memcpy(state->start.data, moved->data, kept * sizeof(float));
	for (size_t i = 0; i < matrix_size(&pair); i++)
		state->start.data[kept + i] =
			state->rest.data[kept + i] + pair.data[i];
	*start = &state->start;
	return 0;
}

static void stereo_motion_free(struct motion *motion)
{
	struct stereo_motion *state =
		container_of(motion, struct stereo_motion, motion);

	motion_free(state->speakers);
	matrix_release(&state->feeds);
	matrix_release(&state->still);
	matrix_release(&state->change);
	matrix_release(&state->rest);
	matrix_release(&state->start);
	free(state);
}

int stereo_motion_wrap(struct motion **motion, const struct matrix *feeds,
		       const struct matrix *matrix)
{
	static const double in_place[PINNA_SLOT_SPEAKERS];
	struct stereo_motion *state = alloc_array(struct stereo_motion, 1);
	u32 taps = (*motion)->taps;
	const struct matrix *still;

	if (!state)
		return -ENOMEM;
	state->speakers = *motion;
	state->motion = (struct motion){ taps, stereo_motion_render,
					 stereo_motion_free };
	*motion = &state->motion;
	return state->speakers->render(state->speakers, &still, (struct pose){ 0 }, in_place) ?:
		       matrix_copy_start(&state->still, still, taps)  ?:
		       matrix_copy_start(&state->change, still, taps) ?:
		       matrix_copy_start(&state->feeds, feeds, min_t(u32, taps, feeds->taps)) ?:
		       matrix_copy_start(&state->rest, matrix, taps) ?:
		       matrix_copy_start(&state->start, matrix, taps);
}
