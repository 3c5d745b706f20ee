/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a profile to a filter. The same arguments always give the same taps. */
#ifndef PINNA_DESIGN_PIPELINE_H
#define PINNA_DESIGN_PIPELINE_H

#include "design/loudspeakers/loudspeakers.h"
#include "design/motion/motion.h"
#include "design/profile/profile.h"
#include "design/source/speakers.h"
#include "signal/matrix.h"

#define DESIGN_MIN_RATE 8000
#define DESIGN_MAX_RATE 192000

/**
 * struct design_target - what a filter is for; not part of a profile
 * @rate: in Hz
 * @layout: of the sound to be played, or LAYOUT_AUTO if that is not known; the
 *	profile's own choice comes first
 * @tracked: it must be able to follow a head, see design_turn()
 * @stereo_inputs: it may have inputs for two-channel programs beside its speakers
 * @draft: leave out what plays no part in direction: the low-pass of LFE, and the level
 * @report: NULL, or zeroed to receive what a design for loudspeakers comes to
 */
struct design_target {
	u32 rate;
	enum layout_id layout;
	bool tracked;
	bool stereo_inputs;
	bool draft;
	struct loudspeakers *report;
};

/* The target for the card that gave @status. */
static inline struct design_target
design_target_of(const struct pinna_status *status)
{
	return (struct design_target){ .rate = status->rate,
				       .stereo_inputs = status->features &
							PINNA_FEATURE_STEREO };
}

/**
 * design_matrix() - run the stages of a design
 * @matrix: zeroed; receives the filter, within the card's limits on length
 * @motion: NULL; receives the means to move its speakers, if they swing or the
 *	target is tracked, for motion_free()
 * @profile: the source and the options
 * @target: what it is for
 *
 * Return: 0 or a negative errno; the message lacks the source's name.
 */
int design_matrix(struct matrix *matrix, struct motion **motion,
		  const struct profile *profile,
		  const struct design_target *target);

/**
 * struct design_summary - what "auto" has come to, for one profile and target
 * @layout: where the speakers stand; for a source with speakers of its own, where
 *	such speakers usually do
 * @room: the one that is added, or ROOM_NONE
 * @anechoic: whether the source has no room of its own
 * @equalised: whether its overall tone is flattened
 */
struct design_summary {
	struct layout layout;
	enum room_id room;
	bool anechoic;
	bool equalised;
};

/* Returns 0 or a negative errno. */
int design_describe(struct design_summary *summary,
		    const struct profile *profile,
		    const struct design_target *target);

#endif
