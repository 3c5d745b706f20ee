/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A convolver's recent input, which all its tiers read. */
#ifndef PINNA_DSP_RING_H
#define PINNA_DSP_RING_H

#include "port.h"

/**
 * struct pinna_ring - recent input
 * @inputs: how many
 * @frames: the length of each input's ring: four of the longest partitions,
 *	as a window is two and may be read up to one later
 * @samples: Q27
 * @time: frames taken in since the reset
 * @sound_end: for each input, the time just after its last sample that was not
 *	zero, or 0. It is kept up to whole blocks.
 */
struct pinna_ring {
	u32 inputs;
	u32 frames;
	s32 *samples;
	u64 time;
	u64 sound_end[PINNA_MAX_INPUTS];
};

/* A cache line between rings keeps them from sharing cache sets. */
static inline size_t pinna_ring_stride(const struct pinna_ring *ring)
{
	return ring->frames + PINNA_ALIGN / sizeof(s32);
}

static inline s32 *pinna_ring_at(const struct pinna_ring *ring, u32 input,
				 u64 time)
{
	return ring->samples + input * pinna_ring_stride(ring) +
	       (time & (ring->frames - 1));
}

/* A bit for each input that has had sound in the last @frames. */
static inline u64 pinna_ring_sounding(const struct pinna_ring *ring, u32 frames)
{
	u64 since = ring->time - min_t(u64, ring->time, frames);
	u64 inputs = 0;
	u32 input;

	for (input = 0; input < ring->inputs; input++)
		inputs |= (u64)(ring->sound_end[input] > since) << input;
	return inputs;
}

#endif
