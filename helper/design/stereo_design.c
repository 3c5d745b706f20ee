// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/motion/stereo_motion.h"
#include "design/stages/dialogue.h"
#include "design/stages/loudness.h"
#include "design/stages/stereo.h"
#include "design/stereo_design.h"
#include "signal/units.h"

int stereo_design_plan(struct stereo_design *stereo,
		       const struct matrix *speakers)
{
	int err;

	if (stereo->upmix &&
	    !stereo_has_speakers(speakers->slot, speakers->inputs, true)) {
		notice("--upmix is left out, since the filter lacks a centre or surrounds");
		stereo->upmix = false;
	}
	if (!stereo->wanted ||
	    !stereo_has_speakers(speakers->slot, speakers->inputs, false) ||
	    (!stereo->flat && !stereo->upmix && stereo->dialogue_db == 0))
		return 0;
	err = stereo_route(&stereo->feeds, speakers->rate, stereo->upmix);
	return err || !stereo->flat ? err :
				      stereo_flatten(&stereo->feeds, speakers);
}

/* The centre speaker has been raised already, and the middle is yet to be. */
static void lower_centre(struct stereo_design *stereo)
{
	struct matrix *feeds = &stereo->feeds;
	int centre = slots_find(feeds->slot, feeds->inputs, PINNA_SLOT_FC);

	for (u32 i = 0; centre >= 0 && i < PINNA_EARS * feeds->taps; i++)
		matrix_path(feeds, centre * PINNA_EARS)[i] /=
			(float)db_to_gain(stereo->dialogue_db);
}

/* Does to the feeds what has been done to their mix, so that a move can be mixed alike. */
static void follow_mix(struct stereo_design *stereo, double gain)
{
	struct matrix *feeds = &stereo->feeds;

	matrix_scale(feeds, gain);
	for (u32 path = 0; path < matrix_paths(feeds); path += 2) {
		float *left = matrix_path(feeds, path),
		      *right = left + feeds->taps;

		stereo_to_mid_side(left, right, feeds->taps);
		stereo_from_mid_side(left, right, feeds->taps,
				     db_to_gain(stereo->dialogue_db));
	}
}

int stereo_design_finish(struct stereo_design *stereo, struct matrix *matrix,
			 struct motion **motion)
{
	const struct matrix *feeds = &stereo->feeds;
	struct matrix pair __free(matrix) = { 0 };
	/* The equaliser is mild, so it rings for no longer than the speakers do. */
	u32 taps = stereo->upmix ? matrix->taps + feeds->taps :
				   max_t(u32, matrix->taps, feeds->taps);
	double gain = 1;
	int err;

	if (!feeds->inputs)
		return 0;
	taps = min_t(u32, taps, PINNA_MAX_TAPS);
	if (!stereo->alone &&
	    (matrix->inputs + 2) * taps > PINNA_MAX_TOTAL_TAPS) {
		notice("stereo plays from the front pair, since the filter is too long for two more inputs");
		return 0;
	}
	lower_centre(stereo);
	err = stereo_mix(&pair, feeds, matrix, taps);
	if (!err && stereo->levelled && (stereo->flat || stereo->upmix))
		err = loudness_of_stereo(&pair, &gain);
	if (err)
		return err;
	matrix_scale(&pair, gain);
	follow_mix(stereo, gain);
	err = dialogue_shape_stereo(&pair, stereo->dialogue_db) ?:
		      stereo_join(matrix, &pair, stereo->alone);
	return err || !*motion ? err :
				 stereo_motion_wrap(motion, feeds, matrix);
}
