/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A measured headphone response: impulse responses, a SOFA file or a curve. */
#ifndef PINNA_IO_EQ_HEADPHONES_FILE_H
#define PINNA_IO_EQ_HEADPHONES_FILE_H

#include "design/eq/headphones.h"

/* Fills zeroed @seatings, as headphones_invert() takes them. Returns 0 or a negative errno. */
int headphones_file_read(struct source *seatings, const char *path);

/* What --headphones names: unless @path is NULL, replaces @inverse; "none" empties it. */
int headphones_file_invert(struct eq *inverse, const char *path);

#endif
