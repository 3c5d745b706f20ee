// SPDX-License-Identifier: GPL-2.0-or-later
#include "bus.h"
#include "filter.h"
#include "fixed.h"

/* A slot's row, or -1. */
static int bus_row(u8 slot)
{
	if (slot < PINNA_SLOT_SPEAKERS)
		return slot;
	if (pinna_slot_is_stereo(slot))
		return PINNA_SLOT_SPEAKERS + slot - PINNA_SLOT_STEREO_L;
	if (slot >= PINNA_SLOT_FEED && slot < PINNA_SLOT_END)
		return PINNA_BUS_LEVELS + slot - PINNA_SLOT_FEED;
	return -1;
}

const s32 *pinna_bus_read(const struct pinna_bus *bus, u8 slot)
{
	int row = bus_row(slot);

	return row >= 0 && bus->busy[row] ? bus->samples[row] : NULL;
}

void pinna_bus_mix(struct pinna_bus *bus, u8 slot,
		   const struct pinna_channel *channel, u32 offset_frames,
		   u32 frames)
{
	u32 end = offset_frames + frames;
	int row = bus_row(slot);
	s32 *samples;

	if (row < 0)
		return;
	samples = bus->samples[row];
	if (bus->busy[row]) {
		pinna_sample_add(samples + offset_frames, channel, frames);
		return;
	}
	bus->busy[row] = true;
	memset(samples, 0, offset_frames * sizeof(*samples));
	pinna_sample_copy(samples + offset_frames, channel, frames);
	memset(samples + end, 0, (PINNA_CHUNK_FRAMES - end) * sizeof(*samples));
}

void pinna_bus_run_levels(struct pinna_bus *bus, u32 frames)
{
	u32 row;

	for (row = 0; row < PINNA_BUS_LEVELS; row++)
		pinna_glide_run(&bus->level[row],
				bus->busy[row] ? bus->samples[row] : NULL, 1,
				frames, PINNA_BUS_MAX);
}
