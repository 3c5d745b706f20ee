// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/text.h"
#include "design/place.h"
#include "design/resample.h"
#include "design/samples.h"
#include "design/stand.h"
#include "design/units.h"

#define USUAL_DEG 30
#define MIN_CONE_GAP_DEG 3

/* Later reflections change with every move of the head, so are not inverted. */
#define DIRECT_S 0.015
#define FADE_S 0.005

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

static bool read_angles(const char *text, double deg[2])
{
	int count = read_pair(text, deg, -360, 360);

	if (count == 1)
		deg[1] = -deg[0];
	return count;
}

static bool read_distances(const char *text, double metres[2])
{
	return read_pair(text, metres, 0.2, 10);
}

double stand_cone_deg(double azimuth_deg, double elevation_deg)
{
	return asin(vector_from_angles(azimuth_deg, elevation_deg).y) /
	       RADIANS_PER_DEGREE;
}

int stand_check_angles(const char *text)
{
	double deg[2], gap;

	if (is_off(text))
		return 0;
	if (!read_angles(text, deg))
		return failure(
			EUSAGE,
			"--speakers cannot be '%.80s'; give degrees to the left, as 30 or 30,-20, or off",
			text);
	gap = stand_cone_deg(deg[0], 0) - stand_cone_deg(deg[1], 0);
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

int stand_check_distances(const char *text)
{
	double metres[2];

	if (is_off(text) || read_distances(text, metres))
		return 0;
	return failure(
		EUSAGE,
		"--speakers-distance cannot be '%.80s'; give metres from 0.2 to 10, as 1.2,1.5, or off",
		text);
}

bool stand_band(const char *text, double hz[2])
{
	int count = read_pair(text, hz, 1000, 20000);

	if (count == 1)
		hz[1] = INFINITY;
	return count && hz[0] < hz[1];
}

int stand_check_band(const char *text)
{
	double hz[2];

	if (!strcasecmp(text, "notches") || stand_band(text, hz))
		return 0;
	return failure(
		EUSAGE,
		"--aux-band cannot be '%.80s'; give LOW or LOW,HIGH from 1000 to 20000 Hz, or notches",
		text);
}

bool stand_is_used(const struct profile *profile)
{
	double deg[2];

	return profile->loudspeakers.shape.count ||
	       read_angles(profile->options.speakers.angles, deg);
}

int stand_init(struct stand *stand, const struct profile *profile)
{
	const struct loudspeaker_options *options = &profile->options.speakers;
	double metres[2], far;

	stand->measured = profile->loudspeakers.shape.count;
	if (!stand->measured && profile->source.shape.kind != SOURCE_HEAD)
		return failure(
			EINVAL,
			"is not a head, so does not tell how loudspeakers reach the ears; use a SOFA head, or --speakers-measured");
	if (!read_angles(options->angles, stand->azimuth_deg)) {
		stand->azimuth_deg[0] = USUAL_DEG;
		stand->azimuth_deg[1] = -USUAL_DEG;
	}
	if (!read_distances(options->distances, metres))
		metres[0] = metres[1] = 1;
	far = fmax(metres[0], metres[1]);
	for (u32 side = 0; side < PINNA_EARS; side++) {
		/* A measurement keeps the levels, but not the times of flight. */
		stand->gain[side] = stand->measured ? 1 : metres[side] / far;
		stand->delay_s[side] = (far - metres[side]) / SOUND_M_PER_S;
	}
	return 0;
}

static void keep_direct_sound(struct matrix *paths)
{
	u32 end = matrix_onset(paths) + (u32)(DIRECT_S * paths->rate);
	u32 fade = (u32)(FADE_S * paths->rate);

	/* With negative delays the sound may end before time zero, which must stay. */
	end = max_t(u32, end, paths->pad_front + 1);
	if (end >= paths->taps)
		return;
	matrix_cut(paths, 0, paths->taps - end);
	for (u32 path = 0; path < matrix_paths(paths); path++)
		fade_out(matrix_path(paths, path) + end - fade, fade);
}

int stand_paths(struct matrix *paths, const struct stand *stand,
		const struct profile *profile, double yaw_deg, u32 rate)
{
	struct layout pair = *layout_get(LAYOUT_STEREO);
	int err;

	for (u32 side = 0; side < PINNA_EARS; side++)
		pair.speaker[side].azimuth_deg =
			(float)(stand->azimuth_deg[side] - yaw_deg);
	err = stand->measured ? place_speakers(paths, &profile->loudspeakers,
					       layout_get(LAYOUT_STEREO)) :
				place_speakers(paths, &profile->source, &pair);
	if (err)
		return err;
	keep_direct_sound(paths);
	return resample_matrix(paths, rate);
}
