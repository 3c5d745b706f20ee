/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checking a source's left and right against its data. */
#ifndef PINNA_DESIGN_SOURCE_SIDES_H
#define PINNA_DESIGN_SOURCE_SIDES_H

#include "design/source/source.h"
#include "design/source/speakers.h"
#include "signal/matrix.h"

enum sides_mode {
	SIDES_AUTO,
	SIDES_KEEP,
	SIDES_MIRROR,
	SIDES_SWAP,
};

/* Evidence under the first tells nothing, and from the second on it is strong. */
#define SIDES_SLIGHT 0.25
#define SIDES_STRONG 0.8

/**
 * sides_evidence() - which side a pair of responses comes from, and how surely
 * @left: the left ear's
 * @right: the right ear's
 * @shape: their length and rate
 *
 * A clear delay counts 1. A level counts 1 for each 12 dB, as microphones may be uneven.
 *
 * Return: up to 3 for the left, and down to -3 for the right.
 */
double sides_evidence(const float *left, const float *right,
		      const struct source_shape *shape);

/* By the delay alone: 1, -1, or 0 if there is none that can be trusted. */
int sides_earlier(const float *left, const float *right,
		  const struct source_shape *shape);

/* Tells the user of speakers in @layout that @matrix plays from no such place. */
void sides_check_placed(const struct matrix *matrix,
			const struct layout *layout);

/* Where a speaker belongs: 1 for the left, -1 for the right, or 0. */
int sides_of_slot(u8 slot);

/* The speaker opposite; one in the middle is its own. */
u8 sides_mirror_slot(u8 slot);

/**
 * sides_settle() - mirror a source's directions or swap its ears
 * @source: two ears that have passed source_check()
 * @mode: SIDES_AUTO acts, with a notice, only if nearly all the data ask for it
 */
void sides_settle(struct source *source, enum sides_mode mode);

#endif
