// SPDX-License-Identifier: GPL-2.0-or-later
/* The card's own clock: monotonic time, trimmed by the pitch control. */
#include <linux/math64.h>
#include <linux/minmax.h>

#include "clock.h"

/* The most bits below the nanosecond with which frame_time() fits 64 bits. */
#define FRACTION_BITS 14

/* Time lost to a stall is made up for, but no more than this. */
#define MAX_BACKLOG_NS (NSEC_PER_SEC / 2)

/* The length of a frame, in Q14 nanoseconds. */
static u64 pinna_timer_frame_time(const struct pinna_clock *clock)
{
	return DIV64_U64_ROUND_CLOSEST(
		(u64)NSEC_PER_SEC * PINNA_PITCH_UNITY << FRACTION_BITS,
		(u64)clock->rate * READ_ONCE(clock->pitch));
}

static void pinna_timer_start(struct pinna_clock *clock)
{
	clock->stamp = ktime_get();
	clock->stamp_fraction = 0;
	clock->max_wake_frames = U32_MAX;
}

static u32 pinna_timer_due(struct pinna_clock *clock)
{
	ktime_t now = ktime_get();
	s64 backlog_ns = ktime_to_ns(ktime_sub(now, clock->stamp));

	if (backlog_ns > MAX_BACKLOG_NS) {
		backlog_ns = MAX_BACKLOG_NS;
		clock->stamp = ktime_sub_ns(now, backlog_ns);
	}
	if (backlog_ns <= 0)
		return 0;
	return div64_u64(backlog_ns << FRACTION_BITS,
			 pinna_timer_frame_time(clock));
}

static void pinna_timer_advance(struct pinna_clock *clock, u32 frames)
{
	u64 time = frames * pinna_timer_frame_time(clock);

	time += clock->stamp_fraction;
	clock->stamp = ktime_add_ns(clock->stamp, time >> FRACTION_BITS);
	clock->stamp_fraction = time & ((1U << FRACTION_BITS) - 1);
}

static ktime_t pinna_timer_deadline(struct pinna_clock *clock, u32 frames)
{
	u64 time = frames * pinna_timer_frame_time(clock);

	/* Rounded up, so that the last frame is due on waking. */
	return ktime_add_ns(clock->stamp, (time >> FRACTION_BITS) + 1);
}

const struct pinna_clock_ops pinna_timer_ops = {
	.start = pinna_timer_start,
	.due = pinna_timer_due,
	.advance = pinna_timer_advance,
	.deadline = pinna_timer_deadline,
};
