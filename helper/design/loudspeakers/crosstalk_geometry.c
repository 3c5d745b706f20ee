// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/loudspeakers/crosstalk_geometry.h"
#include "design/source/place.h"
#include "signal/resample.h"
#include "signal/samples.h"
#include "signal/units.h"

#define USUAL_DEG 30

/* Later reflections change with every move of the head, so are not inverted. */
#define DIRECT_S 0.015
#define FADE_S 0.005

int geometry_init(struct crosstalk_geometry *geometry,
		  const struct profile *profile)
{
	const struct loudspeaker_options *options = &profile->options.speakers;
	double metres[2], far;

	geometry->measured = profile->loudspeakers.shape.count;
	if (!geometry->measured && profile->source.shape.kind != SOURCE_HEAD)
		return failure(
			EINVAL,
			"is not a head, so does not tell how loudspeakers reach the ears; use a SOFA head, or --speakers-measured");
	if (!loudspeakers_angles(options->angles, geometry->azimuth_deg)) {
		geometry->azimuth_deg[0] = USUAL_DEG;
		geometry->azimuth_deg[1] = -USUAL_DEG;
	}
	if (!loudspeakers_distances(options->distances, metres))
		metres[0] = metres[1] = 1;
	far = fmax(metres[0], metres[1]);
	for (u32 side = 0; side < PINNA_EARS; side++) {
		/* A measurement keeps the levels, but not the times of flight. */
		geometry->gain[side] = geometry->measured ? 1 :
							    metres[side] / far;
		geometry->delay_s[side] = (far - metres[side]) / SOUND_M_PER_S;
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

int geometry_paths(struct matrix *paths,
		   const struct crosstalk_geometry *geometry,
		   const struct profile *profile, double yaw_deg, u32 rate)
{
	struct layout pair = *layout_get(LAYOUT_STEREO);
	int err;

	for (u32 side = 0; side < PINNA_EARS; side++)
		pair.speaker[side].azimuth_deg =
			(float)(geometry->azimuth_deg[side] - yaw_deg);
	err = geometry->measured ?
		      place_speakers(paths, &profile->loudspeakers,
				     layout_get(LAYOUT_STEREO)) :
		      place_speakers(paths, &profile->source, &pair);
	if (err)
		return err;
	keep_direct_sound(paths);
	return resample_matrix(paths, rate);
}
