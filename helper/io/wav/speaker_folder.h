/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A folder with one stereo file for each speaker. */
#ifndef PINNA_IO_WAV_SPEAKER_FOLDER_H
#define PINNA_IO_WAV_SPEAKER_FOLDER_H

#include "design/source/source.h"

/* Reads it into a zeroed source. Returns 0 or a negative errno. */
int speaker_folder_read(struct source *source, const char *path);

#endif
