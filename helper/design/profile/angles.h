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

#endif
