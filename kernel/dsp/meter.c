// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "meter.h"

#define WINDOWS_PER_SECOND 10

/* A new peak is rare, so one comparison tells most samples that they are none. */
static void raise_peak(u32 *peak, const s32 *samples, size_t stride, u32 frames)
{
	u64 highest = *peak;

	for (; samples && frames; frames--, samples += stride)
		if (unlikely(*samples + highest > 2 * highest))
			highest = pinna_magnitude(*samples);
	*peak = (u32)highest;
}

void pinna_peak_meter_run(struct pinna_peak_meter *meter,
			  const struct pinna_bus *bus, const s32 *out,
			  u32 frames, u32 rate)
{
	u32 i;

	if (meter->frames >= rate / WINDOWS_PER_SECOND)
		*meter = (struct pinna_peak_meter){ .older = meter->newer };
	meter->frames += frames;
	for (i = 0; i < PINNA_SLOT_SPEAKERS; i++)
		raise_peak(&meter->newer.input[i], pinna_bus_read(bus, i), 1,
			   frames);
	for (i = 0; i < PINNA_EARS; i++) {
		raise_peak(&meter->newer.input[PINNA_SLOT_FL + i],
			   pinna_bus_read(bus, PINNA_SLOT_STEREO_L + i), 1,
			   frames);
		raise_peak(&meter->newer.output[i], out + i, PINNA_EARS,
			   frames);
	}
}

void pinna_peak_meter_read(const struct pinna_peak_meter *meter,
			   struct pinna_peaks *peaks)
{
	u32 i;

	for (i = 0; i < PINNA_SLOT_SPEAKERS; i++)
		peaks->input[i] = max_t(u32, meter->newer.input[i],
					meter->older.input[i]);
	for (i = 0; i < PINNA_EARS; i++)
		peaks->output[i] = max_t(u32, meter->newer.output[i],
					 meter->older.output[i]);
}
