// SPDX-License-Identifier: GPL-2.0-or-later
/* Samples go byte by byte, so neither alignment nor the CPU's order matters. */
#include "fixed.h"
#include "limiter.h"
#include "sample.h"

/* To Q31. The top byte of S24 is padding, whatever it holds; the bus wraps past full scale. */
static __always_inline s32 sample_read(const u8 *src, enum pinna_format format)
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

/* To Q27. Only the bus's own format can pass its limits. */
static __always_inline s64 sample_to_bus(const u8 *src,
					 enum pinna_format format)
{
	if (format == PINNA_FORMAT_BUS)
		return *(const s32 *)src;
	return pinna_shift(sample_read(src, format), PINNA_BUS_BITS - 31);
}

static __always_inline void mix_as(s32 *to, bool add,
				   const struct pinna_channel *channel,
				   enum pinna_format format, u32 frames)
{
	size_t stride = (size_t)channel->channels * pinna_format_bytes(format);
	const u8 *src = channel->first;
	const s32 *end = to + frames;

	for (; to < end; to++, src += stride) {
		s64 sample = sample_to_bus(src, format) + (add ? *to : 0);

		*to = add || format == PINNA_FORMAT_BUS ?
			      pinna_bus_saturate(sample) :
			      (s32)sample;
	}
}

static __always_inline void mix(s32 *to, bool add,
				const struct pinna_channel *channel, u32 frames)
{
	switch (channel->format) {
	case PINNA_FORMAT_S16:
		mix_as(to, add, channel, PINNA_FORMAT_S16, frames);
		break;
	case PINNA_FORMAT_S24:
		mix_as(to, add, channel, PINNA_FORMAT_S24, frames);
		break;
	case PINNA_FORMAT_S24_3:
		mix_as(to, add, channel, PINNA_FORMAT_S24_3, frames);
		break;
	case PINNA_FORMAT_S32:
		mix_as(to, add, channel, PINNA_FORMAT_S32, frames);
		break;
	case PINNA_FORMAT_BUS:
		mix_as(to, add, channel, PINNA_FORMAT_BUS, frames);
		break;
	}
}

void pinna_sample_add(s32 *sum, const struct pinna_channel *channel, u32 frames)
{
	mix(sum, true, channel, frames);
}

void pinna_sample_copy(s32 *to, const struct pinna_channel *channel, u32 frames)
{
	mix(to, false, channel, frames);
}

/* Triangular over +-1 step of 16 bits, in Q31: a counter through a hash. */
static s32 dither_next(struct pinna_dither *dither)
{
	u32 noise;

	dither->state += 0x9e3779b9;
	noise = (dither->state ^ dither->state >> 16) * 0x85ebca6b;
	noise = (noise ^ noise >> 13) * 0xc2b2ae35;
	noise ^= noise >> 16;
	return (s32)(noise & 0xffff) - (s32)(noise >> 16);
}

static s32 sample_to_16(s32 sample, struct pinna_dither *dither)
{
	/* Dither must not lift what the limiter held down over its ceiling. */
	s32 limit = pinna_magnitude(sample) <= PINNA_CEILING ?
			    PINNA_CEILING >> 16 :
			    S32_MAX >> 16;

	return (s32)clamp_t(s64,
			    pinna_shift((s64)sample + dither_next(dither), -16),
			    -limit, limit);
}

static s32 sample_to_24(s32 sample)
{
	return (s32)min_t(s64, pinna_shift(sample, -8), S32_MAX >> 8);
}

static __always_inline void sample_write(u8 *dst, u32 sample, u32 bytes)
{
	dst[0] = sample;
	dst[1] = sample >> 8;
	if (bytes > 2)
		dst[2] = sample >> 16;
	if (bytes > 3)
		dst[3] = sample >> 24;
}

void pinna_sample_pack(void *dst, enum pinna_format format, const s32 *src,
		       u32 frames, struct pinna_dither *dither)
{
	u32 bytes = pinna_format_bytes(format);
	u8 *to = dst;
	size_t i;

	for (i = 0; i < (size_t)frames * PINNA_EARS; i++, to += bytes) {
		s32 sample = src[i];

		if (format == PINNA_FORMAT_S16 && (sample || src[i ^ 1]))
			sample = sample_to_16(sample, dither);
		else if (format != PINNA_FORMAT_S32)
			sample = sample_to_24(sample);
		sample_write(to, sample, bytes);
	}
}

/* Words of 16 bits, as Q31. */
#define WORD(value) ((u32)(value) << 16)

/* More than the longest period of IEC 61937's bursts, which is E-AC-3's. */
#define HOLD_FRAMES 32768

/*
 * Loud music holds any two given words every few hours, so more is asked for. A burst of
 * IEC 61937 follows zeros, in either byte order. A DTS disc's sync word has a third part.
 */
static bool starts_burst(const u32 *last, u32 left, u32 right)
{
	if (last[0] == WORD(0x1fff) && last[1] == WORD(0xe800))
		return (left & ~WORD(0xf)) == WORD(0x07f0);
	if (last[0] || last[1])
		return false;
	return (left == WORD(0xf872) && right == WORD(0x4e1f)) ||
	       (left == WORD(0x72f8) && right == WORD(0x1f4e));
}

u32 pinna_bitstream_scan(struct pinna_bitstream *bitstream, const void *src,
			 enum pinna_format format, u32 channels, u32 frames)
{
	size_t bytes = pinna_format_bytes(format);
	u32 playable = bitstream->hold_frames ? 0 : frames, i;
	const u8 *frame = src;

	if (channels < 2)
		return frames;
	bitstream->hold_frames -= min_t(u32, bitstream->hold_frames, frames);
	for (i = 0; i < frames; i++, frame += channels * bytes) {
		u32 left = sample_read(frame, format),
		    right = sample_read(frame + bytes, format);

		if (starts_burst(bitstream->last, left, right)) {
			playable = min_t(u32, playable, i);
			bitstream->hold_frames = HOLD_FRAMES;
		}
		bitstream->last[0] = left;
		bitstream->last[1] = right;
	}
	return playable;
}
