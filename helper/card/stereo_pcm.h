/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Any ALSA playback device, fed with stereo. Functions return 0 or a negative errno. */
#ifndef PINNA_CARD_STEREO_PCM_H
#define PINNA_CARD_STEREO_PCM_H

#include "card/pcm.h"
#include "dsp/sample.h"

/* The most that one call of stereo_pcm_write() takes. */
#define STEREO_PCM_CHUNK_FRAMES 1024

/**
 * struct stereo_pcm - an open device, which never blocks
 * @name: alsa-lib's name for it; borrowed
 * @pcm: the stream
 * @params: as granted
 * @dither: for 16 bits
 */
struct stereo_pcm {
	const char *name;
	snd_pcm_t *pcm;
	struct pcm_params params;
	struct pinna_dither dither;
};

int stereo_pcm_open(struct stereo_pcm *sink, const char *name);

/* Sets exactly @rate, and comes as near to the two sizes as the device allows. */
int stereo_pcm_configure(struct stereo_pcm *sink, u32 rate, u32 period_frames,
			 u32 buffer_frames);

/*
 * These two record no message, and return alsa-lib's answer: the caller can often
 * recover. Starting throws away what the device holds, and queues silence.
 */
int stereo_pcm_start(struct stereo_pcm *sink, u32 silent_frames);
int stereo_pcm_write(struct stereo_pcm *sink, const s32 *samples, u32 frames);

/* Reports that alsa-lib answered @err when asked to @action; returns @err. */
int stereo_pcm_failure(const struct stereo_pcm *sink, const char *action,
		       int err);

void stereo_pcm_close(struct stereo_pcm *sink);

#endif
