/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The core's one way to reach a person: it prints nothing and reads no terminal. */
#ifndef PINNA_CORE_FRONT_END_H
#define PINNA_CORE_FRONT_END_H

#include <signal.h>

#include "base/error.h"
#include "card/pcm_list.h"

/**
 * struct front_end - whoever the core works for; any callback may be NULL
 * @say: takes a line for the listener, as notice() takes one of warning
 * @progress: of long work, in seconds of sound; the total is 0 if it is not known
 * @choose: returns one of the letters in @keys, of which the first is the default
 * @choose_device: finds out which device has @what; both fail with -ECANCELED
 * @cancelled: set from anywhere, to make the work end soon and in good order
 */
struct front_end {
	void (*say)(const char *line);
	void (*progress)(double done_s, double total_s);
	int (*choose)(const char *question, const char *keys);
	int (*choose_device)(struct pcm_entry *chosen, const char *what,
			     snd_pcm_stream_t stream);
	volatile sig_atomic_t cancelled;
};

/* Each thread has its own. At first it is one that hears and answers nothing. */
extern _Thread_local struct front_end *front_end;

void say(const char *format, ...) __printf(1, 2);

/* Waits for @seconds, which may be 0. Fails with -ECANCELED once the work is cancelled. */
int pause_or_stop(u32 seconds);

#endif
