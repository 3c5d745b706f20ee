/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Speakers that stand where they were measured: naming them, and filling gaps. */
#ifndef PINNA_DESIGN_SOURCE_MEASURED_SPEAKERS_H
#define PINNA_DESIGN_SOURCE_MEASURED_SPEAKERS_H

#include "design/source/source.h"
#include "design/source/speakers.h"

/**
 * struct stand_in - the measurements whose mean plays a speaker
 * @count: how many
 * @row: which
 * @crossed: whether each is mirrored, by exchanging its ears
 */
struct stand_in {
	u32 count;
	u32 row[2];
	bool crossed[2];
};

/* Gives a source's speakers the positions that their slots usually have. */
void measured_set_positions(struct source *source);

/**
 * measured_slot_at() - the speaker that a direction can serve as
 * @position: the direction
 * @miss_deg: receives how far it is from that speaker's best place
 *
 * Return: an &enum pinna_slot.
 */
u8 measured_slot_at(const struct position *position, double *miss_deg);

/* The smallest layout that holds a source's speakers. */
const struct layout *measured_layout(const struct source *source);

/* Finds what plays each speaker of @layout, with a notice of those made up. */
void measured_choose(struct stand_in *chosen, const struct source *source,
		     const struct layout *layout);

#endif
