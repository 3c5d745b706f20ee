/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A card's capture PCM, which gives stereo Q31 and never blocks. Functions return
 * 0 or a negative errno.
 */
#ifndef PINNA_BRIDGE_CAPTURE_H
#define PINNA_BRIDGE_CAPTURE_H

#include "bridge/drift.h"
#include "card/pcm.h"

/* *@pcm is for pcm_close(). Fails with -EBUSY if another program has it. */
int capture_open(snd_pcm_t **pcm, const struct card *card);

/* Takes the rate from @drift, and wakes the reader at each of its steps. */
int capture_configure(snd_pcm_t *pcm, const struct card *card,
		      const struct drift *drift, u32 buffer_frames);

/* Stops it, and throws away what it holds. */
int capture_prepare(snd_pcm_t *pcm, const struct card *card);
int capture_start(snd_pcm_t *pcm, const struct card *card);

/* Fills in the source's part of @reading. Records no message: an overrun is curable. */
int capture_take_reading(snd_pcm_t *pcm, struct drift_reading *reading);

/* The most that capture_read() takes at once. */
#define CAPTURE_CHUNK_FRAMES 1024

/*
 * Reads up to @frames, and returns how many; like a reading, it records no message.
 * Adds them to @quiet_frames, or zeroes that if they are not silent.
 */
long capture_read(snd_pcm_t *pcm, s32 *samples, u32 frames, u64 *quiet_frames);

/* Whether the last sound has been heard, and no next track has followed it. */
bool capture_may_sleep(u64 quiet_frames, const struct drift *drift);

#endif
