/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Recent peak levels, for people to look at. */
#ifndef PINNA_DSP_METER_H
#define PINNA_DSP_METER_H

#include "bus.h"

/**
 * struct pinna_peaks - magnitudes
 * @input: of each speaker on the bus, Q27
 * @output: of each ear, Q31
 */
struct pinna_peaks {
	u32 input[PINNA_SLOT_SPEAKERS];
	u32 output[PINNA_EARS];
};

/**
 * struct pinna_peak_meter - two windows, so that a reading always covers a whole one
 * @frames: in the newer so far
 * @newer: its peaks
 * @older: those of the window before
 */
struct pinna_peak_meter {
	u32 frames;
	struct pinna_peaks newer;
	struct pinna_peaks older;
};

void pinna_peak_meter_run(struct pinna_peak_meter *meter,
			  const struct pinna_bus *bus, const s32 *out,
			  u32 frames, u32 rate);
void pinna_peak_meter_read(const struct pinna_peak_meter *meter,
			   struct pinna_peaks *peaks);

#endif
