/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the levels of a recording tell, before it is deconvolved. */
#ifndef PINNA_MEASURE_LEVELS_H
#define PINNA_MEASURE_LEVELS_H

#include "measure/recording.h"

/* Sets the peak, and finds silence, clipping and mono. Returns as recording_analyse(). */
int recording_check_levels(struct analysis *analysis,
			   const struct recording *recording,
			   const struct excitation *signal);

/* Whether a stretch, as far as it was recorded, stands out from the quietest. */
bool recording_has_sound(const struct recording *recording, s64 start,
			 s64 frames);

#endif
