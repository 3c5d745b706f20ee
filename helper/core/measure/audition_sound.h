/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What an audition plays. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_MEASURE_AUDITION_SOUND_H
#define PINNA_CORE_MEASURE_AUDITION_SOUND_H

#include "design/source/source.h"
#include "signal/resample.h"

/**
 * struct programme - some seconds of surround sound
 * @channels: how many
 * @slot: of each
 * @track: the samples of each
 * @start: the frame at which each comes in
 * @frames: until the last has ended
 */
struct programme {
	u32 channels;
	u8 slot[PINNA_MAX_INPUTS];
	struct signal track[PINNA_MAX_INPUTS];
	size_t start[PINNA_MAX_INPUTS];
	size_t frames;
};

/* These fill a zeroed @programme: with the start of a file, or the speakers' names. */
int programme_of_file(struct programme *programme, const char *path, u32 rate);
int programme_of_voices(struct programme *programme,
			const struct source *source, u32 rate);

/* Copies @frames from @first on, interleaved; past the end they are silent. */
void programme_read(const struct programme *programme, double *samples,
		    size_t first, u32 frames);

void programme_release(struct programme *programme);
DEFINE_FREE(programme, struct programme, programme_release(&_T))

#endif
