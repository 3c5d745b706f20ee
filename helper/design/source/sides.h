/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checking a source's left and right against its data. */
#ifndef PINNA_DESIGN_SOURCE_SIDES_H
#define PINNA_DESIGN_SOURCE_SIDES_H

#include "design/source/source.h"

enum sides_mode {
	SIDES_AUTO,
	SIDES_KEEP,
	SIDES_MIRROR,
	SIDES_SWAP,
};

/**
 * sides_heard() - which side a pair of responses comes from
 * @left: the left ear's
 * @right: the right ear's
 * @shape: their length and rate
 *
 * Arrival decides before level, which a room or uneven microphones can upset.
 *
 * Return: 1 for the left, -1 for the right, or 0 if they do not tell.
 */
int sides_heard(const float *left, const float *right,
		const struct source_shape *shape);

/* The same, by arrival alone. */
int sides_earlier(const float *left, const float *right,
		  const struct source_shape *shape);

/* Where a speaker belongs, in the same terms. */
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
