// SPDX-License-Identifier: GPL-2.0-or-later
#include "bitstream.h"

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
		u32 left = pinna_sample_read(frame, format),
		    right = pinna_sample_read(frame + bytes, format);

		if (starts_burst(bitstream->last, left, right)) {
			playable = min_t(u32, playable, i);
			bitstream->hold_frames = HOLD_FRAMES;
		}
		bitstream->last[0] = left;
		bitstream->last[1] = right;
	}
	return playable;
}
