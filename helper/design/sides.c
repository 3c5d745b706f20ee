// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/samples.h"
#include "design/sides.h"
#include "design/vector.h"

/* From 30 degrees off the median plane, a head shades the far ear by over 2 dB. */
#define LATERAL 0.49
#define SHADOW_POWER_RATIO 1.6

#define LEAST_VOTES 4
#define MAJORITY 0.9

bool sides_are_reversed(const struct source *source)
{
	u32 votes = 0, reversed = 0;

	for (u32 i = 0; i < source->shape.count; i++) {
		const struct position *at = &source->position[i];
		double left =
			vector_from_angles(at->azimuth_deg, at->elevation_deg)
				.y;
		u32 near = left < 0;

		if (fabs(left) < LATERAL)
			continue;
		votes++;
		reversed += energy_of(source_response(source, i, !near),
				      source->shape.taps) >
			    SHADOW_POWER_RATIO *
				    energy_of(source_response(source, i, near),
					      source->shape.taps);
	}
	return votes >= LEAST_VOTES && reversed >= MAJORITY * votes;
}
