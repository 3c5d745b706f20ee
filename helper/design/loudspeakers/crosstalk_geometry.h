/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where two real loudspeakers stand, and what the ears hear of them. */
#ifndef PINNA_DESIGN_LOUDSPEAKERS_CROSSTALK_GEOMETRY_H
#define PINNA_DESIGN_LOUDSPEAKERS_CROSSTALK_GEOMETRY_H

#include "design/profile/profile.h"
#include "signal/matrix.h"

/**
 * struct crosstalk_geometry - the left loudspeaker and the right one
 * @azimuth_deg: anticlockwise from the front
 * @gain: of each signal, so that the nearer one sounds as far as the other
 * @delay_s: likewise
 * @measured: their responses are the profile's own, and not its head's
 */
struct crosstalk_geometry {
	double azimuth_deg[PINNA_EARS];
	double gain[PINNA_EARS];
	double delay_s[PINNA_EARS];
	bool measured;
};

/* Whether @profile plays through loudspeakers. */
/* These return 0 or a negative errno. */
int geometry_init(struct crosstalk_geometry *geometry,
		  const struct profile *profile);

/* Fills a zeroed @paths, from loudspeakers to ears, for a head turned to the left. */
int geometry_paths(struct matrix *paths,
		   const struct crosstalk_geometry *geometry,
		   const struct profile *profile, double yaw_deg, u32 rate);

#endif
