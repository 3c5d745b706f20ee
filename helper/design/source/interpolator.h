/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A head's response from any direction, as place.h interpolates it, but as a
 * spectrum at another rate, and fast: what it has once worked out, it keeps.
 */
#ifndef PINNA_DESIGN_SOURCE_INTERPOLATOR_H
#define PINNA_DESIGN_SOURCE_INTERPOLATOR_H

#include "design/source/grid.h"
#include "signal/spectrum.h"

struct interpolator;

/* For spectra like @like, of the first @seconds of each response. NULL for -ENOMEM. */
struct interpolator *interpolator_create(const struct source *source,
					 const struct spectrum *like,
					 double seconds);
void interpolator_free(struct interpolator *interpolator);

struct blend interpolator_blend(const struct interpolator *interpolator,
				struct vector direction);

/* Overwrites @response, on the source's own time axis. Returns 0 or -ENOMEM. */
int interpolator_response(struct interpolator *interpolator,
			  struct spectrum *response, const struct blend *blend,
			  u32 ear);

#endif
