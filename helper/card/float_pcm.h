/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Any ALSA device, of either direction, that moves floating-point frames. */
#ifndef PINNA_CARD_FLOAT_PCM_H
#define PINNA_CARD_FLOAT_PCM_H

#include "card/pcm.h"

#define FLOAT_PCM_MAX_CHANNELS 64

/* The most that one call moves. */
#define FLOAT_PCM_CHUNK_FRAMES 256

/**
 * struct float_pcm_setup - what is asked of a device
 * @name: alsa-lib's name for it; must last while it is open
 * @stream: the direction
 * @rate: in Hz, exactly
 * @channels: the fewest that will do
 * @buffer_ms: a wish
 */
struct float_pcm_setup {
	const char *name;
	snd_pcm_stream_t stream;
	u32 rate;
	u32 channels;
	u32 buffer_ms;
};

/**
 * struct float_pcm - an open device, which never blocks and never starts itself
 * @setup: as it was opened
 * @pcm: the stream
 * @params: as granted
 */
struct float_pcm {
	struct float_pcm_setup setup;
	snd_pcm_t *pcm;
	struct pcm_params params;
};

/* Closes whatever @port had open. Returns 0 or a negative errno. */
int float_pcm_open(struct float_pcm *port, const struct float_pcm_setup *setup);

/* Returns the channel that plays the speaker of @slot, or a negative errno. */
int float_pcm_channel_of(const struct float_pcm *port, u8 slot);

/*
 * These two move up to @frames between planes and the two channels in @channel;
 * a plane that is NULL, and any other channel, is silent. They record no
 * message, and return the number moved, which may be 0, or alsa-lib's error.
 */
long float_pcm_write(const struct float_pcm *port, const u32 *channel,
		     const float *const *plane, size_t frames);
long float_pcm_read(const struct float_pcm *port, const u32 *channel,
		    float *const *plane, size_t frames);

/* Reports that alsa-lib answered @err when asked to @action; returns @err. */
int float_pcm_failure(const struct float_pcm *port, const char *action,
		      int err);

void float_pcm_close(struct float_pcm *port);
DEFINE_FREE(float_pcm, struct float_pcm, float_pcm_close(&_T))

#endif
