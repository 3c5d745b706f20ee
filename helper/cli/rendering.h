/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A file's way through the engine, aligned with itself and with a head's movement. */
#ifndef PINNA_CLI_RENDERING_H
#define PINNA_CLI_RENDERING_H

#include "cli/job.h"
#include "design/player.h"
#include "io/audio.h"
#include "track/timeline.h"

/**
 * struct rendering - a file being played
 * @in: the file
 * @job: the filter, if there is one
 * @player: the engine
 * @poses: what the filter follows; may be empty
 * @shown: the pose that the filter has
 * @played: the frames that have gone into the engine
 */
struct rendering {
	struct audio_reader in;
	struct job job;
	struct player player;
	struct timeline poses;
	struct rotation shown;
	u64 played;
};

/* Plays all of the input and the filter's tail into @path. Returns 0 or a negative errno. */
int rendering_write(struct rendering *rendering, const char *path, u32 bits);

void rendering_release(struct rendering *rendering);
DEFINE_FREE(rendering, struct rendering, rendering_release(&_T))

#endif
