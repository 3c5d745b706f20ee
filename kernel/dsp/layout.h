/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which input of a filter plays which speaker, and the plain downmix. */
#ifndef PINNA_DSP_LAYOUT_H
#define PINNA_DSP_LAYOUT_H

#include "filter.h"

/* Marks a channel of a stream that is not to be played. */
#define PINNA_SLOT_NONE 0xff

/* The downmix plays the front pair this many times 6 dB down, for headroom. */
#define PINNA_DOWNMIX_HEADROOM_BITS 1

/* A speaker is spread over two inputs at the most, and a side of stereo over one. */
#define PINNA_MAX_SENDS (PINNA_MAX_INPUTS + 2 * PINNA_SLOT_SPEAKERS + 2)

/**
 * struct pinna_send - a share of one slot that goes to one input
 * @slot: the &enum pinna_slot
 * @input: the row of the filter
 * @gain: Q30
 */
struct pinna_send {
	u8 slot;
	u8 input;
	s32 gain;
};

/**
 * pinna_layout_settle() - give a stream's only surround pair the side slots
 * @slot: the slot of each channel, as the stream labels it; changed in place
 * @channels: how many
 *
 * Programs label the surround pair of 5.1 "side" or "back" and mean the same.
 */
void pinna_layout_settle(u8 *slot, u32 channels);

/* Give a stream that has the front pair and no other channel the stereo slots. */
void pinna_layout_mark_stereo(u8 *slot, u32 channels);

/**
 * pinna_layout_fold() - find the inputs that play each slot
 * @sends: receives up to PINNA_MAX_SENDS entries
 * @slot: the slot of each input of a filter
 * @inputs: how many
 *
 * Return: the number of entries.
 */
u32 pinna_layout_fold(struct pinna_send *sends, const u8 *slot, u32 inputs);

/**
 * pinna_layout_downmix() - make the plain stereo downmix, a filter of one tap
 * @downmix: receives the filter
 * @data: receives its taps; room for PINNA_MAX_INPUTS * PINNA_EARS
 * @like: the filter whose inputs and block size it takes, or NULL for 7.1 at
 *	the default block size
 */
void pinna_layout_downmix(struct pinna_filter *downmix, s32 *data,
			  const struct pinna_filter *like);

#endif
