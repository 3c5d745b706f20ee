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
 * @supply: optional; mix its own next frames into the engine
 * @advance: that many have been made: move the stamp on
 * @deliver: optional; take those frames, in Q31
 * @deadline: when that many frames will be due
 *
 * The clock lock is held for all. @supply and @advance have the audio lock too, and
 * must be quick. The others may wait for hardware, and hold up no program meanwhile.
 */
struct pinna_clock_ops {
	void (*start)(struct pinna_clock *clock);
	u32 (*due)(struct pinna_clock *clock);
	void (*supply)(struct pinna_clock *clock, u32 frames);
	void (*advance)(struct pinna_clock *clock, u32 frames);
	void (*deliver)(struct pinna_clock *clock, const s32 *out, u32 frames);
	ktime_t (*deadline)(struct pinna_clock *clock, u32 frames);
};

/**
 * struct pinna_clock - a card's clock; the clock lock protects it
 * @ops: its source, or NULL while it stands still
 * @rate: in Hz; changes with the loader, clock and audio locks all held
 * @pitch: from the control; needs no lock
 * @max_wake_frames: the source must be served at least this often
 * @stamp: when the next frame of output is, or was, to be heard
 * @stamp_fraction: the part of a nanosecond that @stamp lacks
 */
struct pinna_clock {
	const struct pinna_clock_ops *ops;
	u32 rate;
	u32 pitch;
	u32 max_wake_frames;
	ktime_t stamp;
	u32 stamp_fraction;
};

extern const struct pinna_clock_ops pinna_timer_ops;
extern const struct pinna_clock_ops pinna_route_ops;
extern const struct pinna_clock_ops pinna_caller_ops;

/* Change the source, to none for NULL; the same one starts anew. */
static inline void pinna_clock_switch(struct pinna_clock *clock,
				      const struct pinna_clock_ops *ops)
{
	clock->ops = ops;
	if (ops)
		ops->start(clock);
}

#endif
