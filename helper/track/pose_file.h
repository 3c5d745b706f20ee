/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tables of seconds, yaw, pitch and roll. Functions return 0 or a negative errno. */
#ifndef PINNA_TRACK_POSE_FILE_H
#define PINNA_TRACK_POSE_FILE_H

#include "track/timeline.h"

#define POSE_FILE_MAX_MIB 64

/* Fills a zeroed @timeline with at least one pose; messages lack the file's name. */
int pose_file_parse(struct timeline *timeline, const u8 *data, size_t size);

int pose_file_read(struct timeline *timeline, const char *path);

#endif
