/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A head's response from any direction, as place.h interpolates it, but as a
 * spectrum at another rate, and fast: what it has once worked out, it keeps.
 */
#ifndef PINNA_DESIGN_BEARING_H
#define PINNA_DESIGN_BEARING_H

#include "design/grid.h"
#include "design/spectrum.h"

struct bearing;

/* For spectra like @like, of the first @seconds of each response. NULL for -ENOMEM. */
struct bearing *bearing_create(const struct source *source,
			       const struct spectrum *like, double seconds);
void bearing_free(struct bearing *bearing);

struct blend bearing_blend(const struct bearing *bearing,
			   struct vector direction);

/* Overwrites @response, on the source's own time axis. Returns 0 or -ENOMEM. */
int bearing_response(struct bearing *bearing, struct spectrum *response,
		     const struct blend *blend, u32 ear);

#endif
