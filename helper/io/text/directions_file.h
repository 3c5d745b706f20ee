/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A table of directions: azimuth and elevation in degrees, or x, y and z. */
#ifndef PINNA_IO_TEXT_DIRECTIONS_FILE_H
#define PINNA_IO_TEXT_DIRECTIONS_FILE_H

#include "design/feed/sphere.h"

/* Fills zeroed @directions with at most @limit. Returns 0 or a negative errno. */
int directions_file_read(struct directions *directions, const char *path,
			 u32 limit);

#endif
