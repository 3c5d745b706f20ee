/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What paces a card, and takes its output. */
#ifndef PINNA_CLOCK_H
#define PINNA_CLOCK_H

#include <linux/ktime.h>
#include <linux/types.h>

/* The pitch is the clock's speed, in millionths of the nominal one. */
#define PINNA_PITCH_UNITY 1000000
#define PINNA_PITCH_RANGE 10000

struct pinna_clock;

/**
 * struct pinna_clock_ops - a source of time
 * @start: count from now; nothing that ran before is owed any more
 * @due: how many frames should have been made by now, and are not
 * @advance: take that many frames of output, in Q31, and move the stamp on
 * @deadline: when that many frames will be due
 *
 * The card's thread calls all of them, with the audio lock held.
 */
struct pinna_clock_ops {
	void (*start)(struct pinna_clock *clock);
	u32 (*due)(struct pinna_clock *clock);
	void (*advance)(struct pinna_clock *clock, const s32 *out, u32 frames);
	ktime_t (*deadline)(struct pinna_clock *clock, u32 frames);
};

/**
 * struct pinna_clock - a card's clock; the audio lock protects it
 * @ops: its source
 * @rate: in Hz; changes only with the loader lock held too, and no PCM open
 * @pitch: from the control
 * @stamp: when the next frame of output is, or was, to be heard
 * @stamp_fraction: the part of a nanosecond that @stamp lacks
 */
struct pinna_clock {
	const struct pinna_clock_ops *ops;
	u32 rate;
	u32 pitch;
	ktime_t stamp;
	u32 stamp_fraction;
};

extern const struct pinna_clock_ops pinna_timer_ops;

#endif
