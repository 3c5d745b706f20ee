/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Any ALSA playback device, fed with stereo. Functions return 0 or a negative errno. */
#ifndef PINNA_CARD_OUTLET_H
#define PINNA_CARD_OUTLET_H

#include "card/card.h"
#include "dsp/sample.h"

/* The most that one call of outlet_write() takes. */
#define OUTLET_CHUNK_FRAMES 1024

/**
 * struct outlet - an open device, which never blocks
 * @name: alsa-lib's name for it; borrowed
 * @pcm: the stream
 * @format: the best that it takes
 * @period_frames: as granted
 * @buffer_frames: as granted
 * @dither: for 16 bits
 */
struct outlet {
	const char *name;
	snd_pcm_t *pcm;
	snd_pcm_format_t format;
	snd_pcm_uframes_t period_frames;
	snd_pcm_uframes_t buffer_frames;
	struct pinna_dither dither;
};

int outlet_open(struct outlet *outlet, const char *name);

/* Sets exactly @rate, and comes as near to the two sizes as the device allows. */
int outlet_configure(struct outlet *outlet, u32 rate, u32 period_frames,
		     u32 buffer_frames);

/*
 * These two record no message, and return alsa-lib's answer: the caller can often
 * recover. Starting throws away what the device holds, and queues silence.
 */
int outlet_start(struct outlet *outlet, u32 silent_frames);
int outlet_write(struct outlet *outlet, const s32 *samples, u32 frames);

/* Reports that alsa-lib answered @err when asked to @action; returns @err. */
int outlet_failure(const struct outlet *outlet, const char *action, int err);

void outlet_close(struct outlet *outlet);

#endif
