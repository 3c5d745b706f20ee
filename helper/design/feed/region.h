/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Means of a residual, over regions around the head and bands of frequency. */
#ifndef PINNA_DESIGN_FEED_REGION_H
#define PINNA_DESIGN_FEED_REGION_H

#include "design/feed/residual.h"

/* Those from the front on share the sphere out between them. */
enum region {
	REGION_ALL,
	REGION_HORIZON,
	REGION_FRONT,
	REGION_LEFT,
	REGION_BACK,
	REGION_RIGHT,
	REGION_ABOVE,
	REGION_BELOW,
	REGIONS,
};

extern const char *const region_names[REGIONS];

/* The bins from @first up to, but without, @end. */
struct bin_range {
	u32 first;
	u32 end;
};

/* The mean absolute residual of both ears; NAN if the region has no direction. */
double direction_mean_db(const struct residual *residual, u32 direction,
			 struct bin_range bins);
double region_mean_db(const struct residual *residual, enum region region,
		      struct bin_range bins);

/* The noise gain of both ears, as a mean of power. */
double residual_noise_db(const struct residual *residual,
			 struct bin_range bins);

#endif
