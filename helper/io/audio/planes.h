/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A whole audio file in memory. Functions return 0 or a negative errno. */
#ifndef PINNA_IO_AUDIO_PLANES_H
#define PINNA_IO_AUDIO_PLANES_H

#include "base/cleanup.h"
#include "base/types.h"

/* Recordings are personal. */
#define PLANES_FOLDER_MODE 0700

/**
 * struct planes - audio, one channel after another
 * @rate: in Hz
 * @channels: how many
 * @frames: in each
 * @samples: [@channels][@frames]
 */
struct planes {
	u32 rate;
	u32 channels;
	u32 frames;
	float *samples;
};

DEFINE_FREE(planes, struct planes, free(_T.samples))

/* Fills zeroed @audio from a regular file, within the limits of a source. */
int planes_read(struct planes *audio, const char *path);

/* All but the samples, so that a file past a lower limit is refused unread. */
int planes_read_shape(struct planes *audio, const char *path);

/* Replaces @name in @folder, which is made if need be, with a float WAV. */
int planes_write(const struct planes *audio, const char *folder,
		 const char *name);

#endif
