/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Moving the speakers of a finished filter, fast enough to follow a head.
 *
 * Only the direct sound moves. What the design has done to it (equalising,
 * resampling, correction, gain) is one filter for each ear, which the probe has
 * recorded. So a speaker's direct sound from any direction is that filter times
 * the head's response there; it is taken out where it was, and put in where it is.
 */
#ifndef PINNA_DESIGN_MOTION_SPEAKER_MOTION_H
#define PINNA_DESIGN_MOTION_SPEAKER_MOTION_H

#include "design/motion/motion.h"
#include "design/source/source.h"
#include "design/source/speakers.h"

/**
 * struct speaker_motion_setup - what a finished filter was made from
 * @source: the head; must outlive the motion
 * @layout: where its speakers stand
 * @anechoic: else the first reflections of the source's own room move too
 * @probe_s: where speaker_motion_add_probe() put the impulse
 * @centre_gain: what the centre has had and the probe has not
 */
struct speaker_motion_setup {
	const struct source *source;
	const struct layout *layout;
	bool anechoic;
	double probe_s;
	double centre_gain;
};

/* Fails unless @source has enough directions for @purpose, such as "--swing". */
int speaker_motion_check_source(const struct source *source,
				const char *purpose);

/* Appends the probe to a matrix that has just been placed, and will end at @rate. */
int speaker_motion_add_probe(struct matrix *matrix, u32 rate, double *probe_s);

/* Takes the probe off the finished @matrix. Returns 0 or a negative errno. */
int speaker_motion_create(struct motion **motion, struct matrix *matrix,
			  const struct speaker_motion_setup *setup);

#endif
