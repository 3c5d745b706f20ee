/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The options for two real loudspeakers. */
#ifndef PINNA_DESIGN_PROFILE_LOUDSPEAKER_OPTIONS_H
#define PINNA_DESIGN_PROFILE_LOUDSPEAKER_OPTIONS_H

#include "base/option.h"

enum fronts_mode {
	FRONTS_VIRTUAL,
	FRONTS_DIRECT,
};

/**
 * struct loudspeaker_options - the choices for two real loudspeakers
 * @angles: where they stand, or "off"
 * @distances: how far away, or "off"
 * @measured: a file that their responses are read from
 * @boost_db: the most that cancellation may gain
 * @fronts: an &enum fronts_mode
 * @notch: 1 to cut the far ear's notches from each input
 * @aux: 1 for the auxiliary signal
 * @aux_band: its edges, or "notches"
 * @aux_level_db: by how much it lifts the quiet loudspeaker there
 * @aux_lead_ms: by how much it comes first
 */
struct loudspeaker_options {
	char angles[OPTION_STRING_BYTES];
	char distances[OPTION_STRING_BYTES];
	const char *measured;
	double boost_db;
	u32 fronts;
	u32 notch;
	u32 aux;
	char aux_band[OPTION_STRING_BYTES];
	double aux_level_db;
	double aux_lead_ms;
};

/* The checks of --speakers, --speakers-distance and --aux-band: 0 or -EUSAGE. */
int loudspeakers_check_angles(const char *text);
int loudspeakers_check_distances(const char *text);
int loudspeakers_check_band(const char *text);

/* The edges that a valid --aux-band names; false for "notches". */
bool loudspeakers_band(const char *text, double hz[2]);

/* Which cone around the ears' axis a direction is on: 90 is left, -90 right. */
double cone_deg(double azimuth_deg, double elevation_deg);

/* The values of a valid --speakers or --speakers-distance; false for "off". */
bool loudspeakers_angles(const char *text, double deg[2]);
bool loudspeakers_distances(const char *text, double metres[2]);

#endif
