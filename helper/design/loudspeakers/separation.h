/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How much louder a sound that is meant for one ear is there than at the other. */
#ifndef PINNA_DESIGN_LOUDSPEAKERS_SEPARATION_H
#define PINNA_DESIGN_LOUDSPEAKERS_SEPARATION_H

#include "design/loudspeakers/canceller.h"
#include "design/loudspeakers/crosstalk_geometry.h"

#define SEPARATION_TURNS 9
#define SEPARATION_BANDS 43

/**
 * struct separation - as the mean of both ears, in decibels
 * @turns: how many angles of the head; measured loudspeakers have only one
 * @yaw_deg: each, to the left
 * @mean_db: over the canceller's band, weighted by 1/f
 * @db: by sixth octave; NAN past half the rate
 */
struct separation {
	u32 turns;
	double yaw_deg[SEPARATION_TURNS];
	double mean_db[SEPARATION_TURNS];
	double db[SEPARATION_TURNS][SEPARATION_BANDS];
};

double separation_band_hz(double band);

/* Returns 0 or a negative errno. */
int separation_survey(struct separation *separation,
		      const struct canceller *canceller,
		      const struct crosstalk_geometry *geometry,
		      const struct profile *profile);

#endif
