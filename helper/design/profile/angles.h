/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What --angles says: NAME=AZIMUTH or NAME=AZIMUTH:ELEVATION, with commas or
 * spaces between. NAME is a speaker, or "front", "side" or "back" for a pair, of
 * which the right one is mirrored.
 */
#ifndef PINNA_DESIGN_PROFILE_ANGLES_H
#define PINNA_DESIGN_PROFILE_ANGLES_H

#include "design/source/speakers.h"

/* Moves those speakers that @layout has. Returns 0 or -EUSAGE. */
int angles_apply(struct layout *layout, const char *text);

/* The same, to no layout. */
int angles_check(const char *text);

/* Writes into @result what @text says of the others, and then where @speaker stands. */
void angles_put(char *result, size_t size, const char *text,
		const struct speaker *speaker);

#endif
