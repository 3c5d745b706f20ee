/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sample formats, and the dither that goes with 16 bits. */
#ifndef PINNA_DSP_SAMPLE_H
#define PINNA_DSP_SAMPLE_H

#include "fixed.h"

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

/* To Q31. The top byte of S24 is padding, whatever it holds; the bus wraps past full scale. */
static __always_inline s32 pinna_sample_read(const u8 *src,
					     enum pinna_format format)
{
	u32 low = src[0] | (u32)src[1] << 8;

	if (format == PINNA_FORMAT_BUS)
		return (s32)(*(const u32 *)src << (31 - PINNA_BUS_BITS));
	if (format == PINNA_FORMAT_S16)
		return (s32)(low << 16);
	if (format == PINNA_FORMAT_S32)
		return (s32)(low | (u32)src[2] << 16 | (u32)src[3] << 24);
	return (s32)((low | (u32)src[2] << 16) << 8);
}

/**
 * struct pinna_dither - the noise source of one output; zero it to start afresh
 * @state: of the generator
 */
struct pinna_dither {
	u32 state;
};

/**
 * pinna_sample_add() - add one channel of interleaved audio to a sum
 * @sum: Q27; eight full-scale channels fit, and more saturate
 * @src: the channel's first sample
 * @format: of @src
 * @channels: in a frame of @src
 * @frames: how many
 */
void pinna_sample_add(s32 *sum, const void *src, enum pinna_format format,
		      u32 channels, u32 frames);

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

#endif
