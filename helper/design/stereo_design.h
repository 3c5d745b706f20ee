/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a profile does for stereo: the decision, and the pipeline's two steps for it. */
#ifndef PINNA_DESIGN_STEREO_DESIGN_H
#define PINNA_DESIGN_STEREO_DESIGN_H

#include "design/motion/motion.h"
#include "design/profile/profile.h"

/**
 * struct stereo_design - the design for two-channel programs
 * @wanted: the target can take inputs for stereo, or has nothing else
 * @alone: the filter is for stereo only, so they become its front pair
 * @flat: they are equalised
 * @upmix: they are spread over the room
 * @levelled: they are matched in loudness, if either of those changes them
 * @dialogue_db: the gain of their middle
 * @feeds: from the sides to the speakers; no inputs if stereo needs nothing of its own
 */
struct stereo_design {
	bool wanted;
	bool alone;
	bool flat;
	bool upmix;
	bool levelled;
	double dialogue_db;
	struct matrix feeds;
};

/* Makes @feeds for @speakers that have their last rate but no correction. 0 or a negative errno. */
int stereo_design_plan(struct stereo_design *stereo,
		       const struct matrix *speakers);

/* Gives the finished @matrix, and its @motion if there is one, the inputs. Likewise. */
int stereo_design_finish(struct stereo_design *stereo, struct matrix *matrix,
			 struct motion **motion);

#endif
