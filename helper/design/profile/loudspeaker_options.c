// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/text.h"
#include "design/profile/loudspeaker_options.h"
#include "signal/vector.h"

#define MIN_CONE_GAP_DEG 3

/* Reads "A" or "A,B", each from @min to @max. Returns how many, or 0. */
static int read_pair(const char *text, double value[2], double min, double max)
{
	char first[OPTION_STRING_BYTES];
	const char *comma = strchr(text, ',');

	snprintf(first, sizeof(first), "%.*s", (int)strcspn(text, ","), text);
	if (!text_to_number(first, &value[0]) ||
	    (comma && strchr(comma + 1, ',')) ||
	    !text_to_number(comma ? comma + 1 : first, &value[1]) ||
	    fmin(value[0], value[1]) < min || fmax(value[0], value[1]) > max)
		return 0;
	return comma ? 2 : 1;
}

static bool is_off(const char *text)
{
	return !strcasecmp(text, "off");
}

bool loudspeakers_angles(const char *text, double deg[2])
{
	int count = read_pair(text, deg, -360, 360);

	if (count == 1)
		deg[1] = -deg[0];
	return count;
}

bool loudspeakers_distances(const char *text, double metres[2])
{
	return read_pair(text, metres, 0.2, 10);
}

double cone_deg(double azimuth_deg, double elevation_deg)
{
	return asin(vector_from_angles(azimuth_deg, elevation_deg).y) /
	       RADIANS_PER_DEGREE;
}

int loudspeakers_check_angles(const char *text)
{
	double deg[2], gap;

	if (is_off(text))
		return 0;
	if (!loudspeakers_angles(text, deg))
		return failure(
			EUSAGE,
			"--speakers cannot be '%.80s'; give degrees to the left, as 30 or 30,-20, or off",
			text);
	gap = cone_deg(deg[0], 0) - cone_deg(deg[1], 0);
	if (fabs(gap) < MIN_CONE_GAP_DEG)
		return failure(
			EUSAGE,
			"--speakers %.80s is singular: both are in one place or on one cone around the ears' axis; set them apart, with angles to the right negative, as in 30,-30",
			text);
	if (gap < 0)
		return failure(
			EUSAGE,
			"--speakers %.80s has the left one on the right; angles to the left are positive, as in 30,-30",
			text);
	return 0;
}

int loudspeakers_check_distances(const char *text)
{
	double metres[2];

	if (is_off(text) || loudspeakers_distances(text, metres))
		return 0;
	return failure(
		EUSAGE,
		"--speakers-distance cannot be '%.80s'; give metres from 0.2 to 10, as 1.2,1.5, or off",
		text);
}

bool loudspeakers_band(const char *text, double hz[2])
{
	int count = read_pair(text, hz, 1000, 20000);

	if (count == 1)
		hz[1] = INFINITY;
	return count && hz[0] < hz[1];
}

int loudspeakers_check_band(const char *text)
{
	double hz[2];

	if (!strcasecmp(text, "notches") || loudspeakers_band(text, hz))
		return 0;
	return failure(
		EUSAGE,
		"--aux-band cannot be '%.80s'; give LOW or LOW,HIGH from 1000 to 20000 Hz, or notches",
		text);
}
