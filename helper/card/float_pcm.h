/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Any ALSA device, of either direction, that moves floating-point frames. */
#ifndef PINNA_CARD_ENDPOINT_H
#define PINNA_CARD_ENDPOINT_H

#include "card/card.h"

#define ENDPOINT_MAX_CHANNELS 64

/* The most that one call moves. */
#define ENDPOINT_CHUNK_FRAMES 256

/**
 * struct endpoint_setup - what is asked of a device
 * @name: alsa-lib's name for it; must outlive the endpoint
 * @stream: the direction
 * @rate: in Hz, exactly
 * @channels: the fewest that will do
 * @buffer_ms: a wish
 */
struct endpoint_setup {
	const char *name;
	snd_pcm_stream_t stream;
	u32 rate;
	u32 channels;
	u32 buffer_ms;
};

/**
 * struct endpoint - an open device, which never blocks and never starts itself
 * @setup: as it was opened
 * @pcm: the stream
 * @format: the best that it takes
 * @channels: as granted
 * @buffer_frames: as granted
 */
struct endpoint {
	struct endpoint_setup setup;
	snd_pcm_t *pcm;
	snd_pcm_format_t format;
	u32 channels;
	snd_pcm_uframes_t buffer_frames;
};

/* Closes whatever @endpoint had open. Returns 0 or a negative errno. */
int endpoint_open(struct endpoint *endpoint,
		  const struct endpoint_setup *setup);

/* Returns the channel that plays the speaker of @slot, or a negative errno. */
int endpoint_channel_of(const struct endpoint *endpoint, u8 slot);

/*
 * These two move up to @frames between planes and the two channels in @channel;
 * a plane that is NULL, and any other channel, is silent. They record no
 * message, and return the number moved, which may be 0, or alsa-lib's error.
 */
long endpoint_write(const struct endpoint *endpoint, const u32 *channel,
		    const float *const *plane, size_t frames);
long endpoint_read(const struct endpoint *endpoint, const u32 *channel,
		   float *const *plane, size_t frames);

/* Reports that alsa-lib answered @err when asked to @action; returns @err. */
int endpoint_failure(const struct endpoint *endpoint, const char *action,
		     int err);

void endpoint_close(struct endpoint *endpoint);
DEFINE_FREE(endpoint, struct endpoint, endpoint_close(&_T))

#endif
