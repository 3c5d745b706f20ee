// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "design/source/survey.h"
#include "signal/samples.h"

/* Heads have under -40 dB of their energy this late, and rooms about -10. */
#define DIRECT_S 0.010
#define ANECHOIC_LATE_SHARE 0.003
#define ANECHOIC_PROBES 64

/* Even points on a sphere, each of which stands for its nearest measurement. */
#define SPHERE_POINTS 200
#define DIFFUSE_S 0.085

/* The lower bound keeps the bass clear of any room's, and the upper of speech. */
#define MIN_BASS_HZ 200
#define MAX_BASS_HZ 300

struct vector *survey_directions(const struct source *source)
{
	struct vector *directions =
		alloc_array(struct vector, source->shape.count);

	for (u32 i = 0; directions && i < source->shape.count; i++)
		directions[i] =
			vector_from_angles(source->position[i].azimuth_deg,
					   source->position[i].elevation_deg);
	return directions;
}

u32 survey_nearest(const struct source *source, const struct vector *directions,
		   struct vector target)
{
	double best = -INFINITY;
	u32 nearest = 0;

	for (u32 i = 0; i < source->shape.count; i++) {
		double cosine = vector_dot(directions[i], target);

		if (source->shape.kind != SOURCE_HEAD &&
		    source->slot[i] == PINNA_SLOT_LFE)
			continue;
		if (cosine > best) {
			best = cosine;
			nearest = i;
		}
	}
	return nearest;
}

bool survey_is_anechoic(const struct source *source)
{
	const struct source_shape *shape = &source->shape;
	u32 step = shape->count / ANECHOIC_PROBES + 1;
	double late = 0, all = 0;

	for (u32 i = 0; i < shape->count; i += step) {
		for (u32 ear = 0; ear < PINNA_EARS; ear++) {
			const float *taps = source_response(source, i, ear);
			size_t end = onset_of(taps, shape->taps) +
				     (size_t)(DIRECT_S * shape->rate);

			all += energy_of(taps, shape->taps);
			if (end < shape->taps)
				late += energy_of(taps + end,
						  shape->taps - end);
		}
	}
	return late <= ANECHOIC_LATE_SHARE * all;
}

int survey_diffuse_field(struct spectrum *diffuse, const struct source *source)
{
	struct vector *directions __free(free) = survey_directions(source);
	u32 *votes __free(free) = alloc_array(u32, source->shape.count);
	u32 rate = source->shape.rate;
	int err = spectrum_init(
		diffuse, spectrum_size_for((u64)(DIFFUSE_S * rate)), rate);

	if (err || !directions || !votes)
		return -ENOMEM;
	for (u32 i = 0; i < SPHERE_POINTS; i++)
		votes[survey_nearest(source, directions,
				     vector_on_spiral(i, SPHERE_POINTS))]++;
	for (u32 i = 0; !err && i < source_responses(&source->shape); i++) {
		u32 index = i / PINNA_EARS;

		if (votes[index])
			err = spectrum_add_power(
				diffuse,
				source_response(source, index, i % PINNA_EARS),
				source->shape.taps,
				(double)votes[index] /
					(SPHERE_POINTS * PINNA_EARS));
	}
	return err ? err : spectrum_smooth_power(diffuse, 1.0 / 3);
}

bool survey_is_unequalised(const struct spectrum *diffuse)
{
	return spectrum_pink_power(diffuse, 1800, 3800) >
	       4 * spectrum_pink_power(diffuse, 300, 700);
}

double survey_bass_limit_hz(const struct spectrum *diffuse)
{
	double half_power =
		spectrum_pink_power(diffuse, MAX_BASS_HZ, 2 * MAX_BASS_HZ) / 2;
	u32 bin = (u32)(MAX_BASS_HZ / diffuse->bin_hz);

	while (bin * diffuse->bin_hz > MIN_BASS_HZ &&
	       spectrum_power(diffuse, bin) > half_power)
		bin--;
	return bin * diffuse->bin_hz;
}
