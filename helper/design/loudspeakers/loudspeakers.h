/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a filter for the ears to one for two loudspeakers; see docs/reference/loudspeakers.md. */
#ifndef PINNA_DESIGN_LOUDSPEAKERS_LOUDSPEAKERS_H
#define PINNA_DESIGN_LOUDSPEAKERS_LOUDSPEAKERS_H

#include "design/loudspeakers/notch.h"
#include "design/loudspeakers/separation.h"

/**
 * struct route - how one virtual speaker is played; zeroed for a feed's channel
 * @pan: the share of each loudspeaker in what is not cancelled
 * @direct: a loudspeaker plays it as it is
 * @far: the side away from it
 * @notches: of the ear on that side
 * @aux: it has an auxiliary signal
 */
struct route {
	double pan[PINNA_EARS];
	bool direct;
	u32 far;
	struct notches notches;
	bool aux;
};

/**
 * struct loudspeakers - what a design for them has decided
 * @geometry: where they are
 * @placed: the inputs are speakers whose places are known
 * @route: by input
 * @delay_ms: the modelling delay, with any lead of the auxiliary signal
 * @separation: what comes of it, if that was asked for
 */
struct loudspeakers {
	struct crosstalk_geometry geometry;
	bool placed;
	struct route route[PINNA_MAX_INPUTS];
	double delay_ms;
	struct separation separation;
};

/* Fills a zeroed @plan from the bare responses of @layout, which may be empty. */
int loudspeakers_plan(struct loudspeakers *plan, const struct profile *profile,
		      const struct matrix *matrix, const struct layout *layout);

/* Converts @matrix; @survey asks for the separation. Both give 0 or a negative errno. */
int loudspeakers_apply(struct loudspeakers *plan, const struct profile *profile,
		       struct matrix *matrix, bool survey);

#endif
