/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finding Dolby or DTS data in what claims to be PCM. A player that is set to pass them
 * through to a receiver sends them so, and as sound they are noise near full scale.
 */
#ifndef PINNA_DSP_BITSTREAM_H
#define PINNA_DSP_BITSTREAM_H

#include "sample.h"

/**
 * struct pinna_bitstream - what one stream has held; zero it at the stream's start
 * @last: the first two channels of the frame before, Q31
 * @hold_frames: for how long it stays silent, unless another burst starts; 0 for PCM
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
