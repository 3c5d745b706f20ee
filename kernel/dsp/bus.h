/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where streams are mixed, by what each channel carries, for one run. */
#ifndef PINNA_DSP_BUS_H
#define PINNA_DSP_BUS_H

#include "glide.h"
#include "sample.h"

/* The most frames in one run of the engine. */
#define PINNA_CHUNK_FRAMES 256

/* The speakers and stereo, which have levels; and then the channels of a feed. */
#define PINNA_BUS_LEVELS (PINNA_SLOT_SPEAKERS + 2)
#define PINNA_BUS_ROWS (PINNA_BUS_LEVELS + PINNA_MAX_INPUTS)

/**
 * struct pinna_bus - the mix
 * @busy: whether a row has been mixed into; the others hold stale samples
 * @level: of the first rows
 * @samples: Q27
 */
struct pinna_bus {
	bool busy[PINNA_BUS_ROWS];
	struct pinna_glide level[PINNA_BUS_LEVELS];
	s32 samples[PINNA_BUS_ROWS][PINNA_CHUNK_FRAMES];
};

/* The samples of a slot, or NULL if it is silent. */
const s32 *pinna_bus_read(const struct pinna_bus *bus, u8 slot);

/* Adds @frames of @channel to a slot from @offset_frames on, if there is such a slot. */
void pinna_bus_mix(struct pinna_bus *bus, u8 slot,
		   const struct pinna_channel *channel, u32 offset_frames,
		   u32 frames);

/* Apply the speakers' levels to the mix. */
void pinna_bus_run_levels(struct pinna_bus *bus, u32 frames);

static inline void pinna_bus_clear(struct pinna_bus *bus)
{
	memset(bus->busy, 0, sizeof(bus->busy));
}

#endif
