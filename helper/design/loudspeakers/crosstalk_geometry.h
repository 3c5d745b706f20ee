/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where two real loudspeakers stand, and what the ears hear of them. */
#ifndef PINNA_DESIGN_STAND_H
#define PINNA_DESIGN_STAND_H

#include "design/matrix.h"
#include "design/profile.h"

/**
 * struct stand - the left loudspeaker and the right one
 * @azimuth_deg: anticlockwise from the front
 * @gain: of each signal, so that the nearer one sounds as far as the other
 * @delay_s: likewise
 * @measured: their responses are the profile's own, and not its head's
 */
struct stand {
	double azimuth_deg[PINNA_EARS];
	double gain[PINNA_EARS];
	double delay_s[PINNA_EARS];
	bool measured;
};

/* The checks of --speakers, --speakers-distance and --aux-band: 0 or -EUSAGE. */
int stand_check_angles(const char *text);
int stand_check_distances(const char *text);
int stand_check_band(const char *text);

/* The edges that a valid --aux-band names; false for "notches". */
bool stand_band(const char *text, double hz[2]);

/* Whether @profile plays through loudspeakers. */
bool stand_is_used(const struct profile *profile);

/* Which cone around the ears' axis a direction is on: 90 is left, -90 right. */
double stand_cone_deg(double azimuth_deg, double elevation_deg);

/* These return 0 or a negative errno. */
int stand_init(struct stand *stand, const struct profile *profile);

/* Fills a zeroed @paths, from loudspeakers to ears, for a head turned to the left. */
int stand_paths(struct matrix *paths, const struct stand *stand,
		const struct profile *profile, double yaw_deg, u32 rate);

#endif
