/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sample formats, the dither that goes with 16 bits, and data that only pose as samples. */
#ifndef PINNA_DSP_SAMPLE_H
#define PINNA_DSP_SAMPLE_H

#include "port.h"

/* All are signed and little-endian, and named as in ALSA. */
enum pinna_format {
	PINNA_FORMAT_S16,
	PINNA_FORMAT_S24,
	PINNA_FORMAT_S24_3,
	PINNA_FORMAT_S32,
	/* Q27 in the machine's own order; for input only. */
	PINNA_FORMAT_BUS,
};

static inline u32 pinna_format_bytes(enum pinna_format format)
{
	if (format == PINNA_FORMAT_S16)
		return 2;
	return format == PINNA_FORMAT_S24_3 ? 3 : 4;
}

/**
 * struct pinna_dither - the noise source of one output; zero it to start afresh
 * @state: of the generator
 */
struct pinna_dither {
	u32 state;
};

/**
 * struct pinna_channel - one channel of interleaved audio
 * @first: its first sample
 * @format: of the audio
 * @channels: in a frame of it
 */
struct pinna_channel {
	const u8 *first;
	enum pinna_format format;
	u32 channels;
};

/* Adds @channel to a @sum, which is Q27: eight full-scale channels fit, and more saturate. */
void pinna_sample_add(s32 *sum, const struct pinna_channel *channel,
		      u32 frames);

/* The same, for a sum that would be zero. */
void pinna_sample_copy(s32 *to, const struct pinna_channel *channel,
		       u32 frames);

/**
 * pinna_sample_pack() - turn the engine's output into a PCM's format
 * @dst: receives interleaved stereo
 * @format: of @dst
 * @src: interleaved stereo, Q31
 * @frames: how many
 * @dither: used for 16 bits; silent frames stay silent and do not advance it
 */
void pinna_sample_pack(void *dst, enum pinna_format format, const s32 *src,
		       u32 frames, struct pinna_dither *dither);

/**
 * struct pinna_bitstream - what one stream has held; zero it at the stream's start
 * @last: the first two channels of the frame before, Q31
 * @hold_frames: for how long it stays silent, unless another burst starts; 0 for PCM
 *
 * A player that is set to pass Dolby or DTS through to a receiver sends them as if they
 * were PCM. As sound they are noise near full scale.
 */
struct pinna_bitstream {
	u32 last[2];
	u32 hold_frames;
};

/**
 * pinna_bitstream_scan() - look at the next frames of a stream
 * @bitstream: its state
 * @src: interleaved frames, from the first of the two channels to look at
 * @format: of @src
 * @channels: in a frame; one alone is never a bitstream
 * @frames: how many
 *
 * Return: how many of the first frames may be played.
 */
u32 pinna_bitstream_scan(struct pinna_bitstream *bitstream, const void *src,
			 enum pinna_format format, u32 channels, u32 frames);

#endif
