/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Rocking the front speakers between two places, so that they are heard in front. */
#ifndef PINNA_DESIGN_MOTION_SWING_H
#define PINNA_DESIGN_MOTION_SWING_H

#include "design/motion/motion.h"
#include "design/profile/options.h"

/* Fills @offset_deg, for a &struct motion, with the places of @set 0 or 1. */
void swing_offsets(double offset_deg[PINNA_SLOT_SPEAKERS],
		   const struct design_options *options, u32 set);

/* Works out the card's side of it. Returns 0 or a negative errno. */
int swing_design(struct pinna_swing *swing, struct motion *motion,
		 const struct design_options *options, u32 rate);

#endif
