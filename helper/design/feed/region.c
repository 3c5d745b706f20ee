// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "design/feed/region.h"
#include "signal/units.h"

#define HORIZON_DEG 2.5F
#define STEEP_DEG 35

const char *const region_names[REGIONS] = {
	"all", "horizon", "front", "left", "back", "right", "above", "below",
};

static bool region_has(enum region region, const struct position *position)
{
	float elevation = position->elevation_deg;
	/* Rounds the diagonals towards the sides, alike on the left and the right. */
	float azimuth = remainderf(position->azimuth_deg, 360);
	bool aside = fabsf(fabsf(azimuth) - 90) < 45.01F;

	if (region == REGION_ALL)
		return true;
	if (region == REGION_HORIZON)
		return fabsf(elevation) <= HORIZON_DEG;
	if (fabsf(elevation) > STEEP_DEG)
		return region == (elevation > 0 ? REGION_ABOVE : REGION_BELOW);
	if (aside)
		return region == (azimuth > 0 ? REGION_LEFT : REGION_RIGHT);
	return region == (fabsf(azimuth) < 90 ? REGION_FRONT : REGION_BACK);
}

double direction_mean_db(const struct residual *residual, u32 direction,
			 struct bin_range bins)
{
	double sum = 0;

	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		for (u32 bin = bins.first; bin < bins.end; bin++)
			sum += fabsf(
				residual_db(residual, direction, ear)[bin]);
	return sum / PINNA_EARS / (bins.end - bins.first);
}

double region_mean_db(const struct residual *residual, enum region region,
		      struct bin_range bins)
{
	double sum = 0;
	u32 count = 0;

	for (u32 i = 0; i < residual->directions; i++) {
		if (!region_has(region, &residual->position[i]))
			continue;
		sum += direction_mean_db(residual, i, bins);
		count++;
	}
	return count ? sum / count : NAN;
}

double residual_noise_db(const struct residual *residual, struct bin_range bins)
{
	const float *db = residual->noise_db;
	double sum = 0;

	for (u32 ear = 0; ear < PINNA_EARS; ear++, db += residual->bins)
		for (u32 bin = bins.first; bin < bins.end; bin++)
			sum += db_to_power(db[bin]);
	return power_to_db(sum / PINNA_EARS / (bins.end - bins.first));
}
