/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What --speakers-measured names. */
#ifndef PINNA_IO_LOUDSPEAKERS_FILE_H
#define PINNA_IO_LOUDSPEAKERS_FILE_H

#include "design/source/source.h"

/* Replaces @pair by the FL and FR of a source. Returns 0 or a negative errno. */
int loudspeakers_file_read(struct source *pair, const char *path);

#endif
