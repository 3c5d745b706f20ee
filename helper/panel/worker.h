/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The one thread on which the core runs. All functions are for the main loop. */
#ifndef PINNA_PANEL_WORKER_H
#define PINNA_PANEL_WORKER_H

#include <glib.h>

#include "card/card.h"

/**
 * struct job - something for the core to do
 * @work: does it, on the worker's thread; returns 0 or a negative errno
 * @done: NULL, or is called on the main loop afterwards
 * @progress: NULL, or gets each line that the core says, on the main loop
 * @subject: NULL, or text for @work; it is copied
 * @value: likewise
 * @number: likewise
 * @needs_card: @card is opened for it
 * @changes: it may change what the window shows
 * @replaces: a waiting job with the same @work and @subject is dropped
 * @quiet: neither its error nor its notes are shown
 * @card: the card
 * @result: from @work for @done
 * @free_result: frees that afterwards
 * @err: what @work returned
 * @message: its error, or else its notes, or NULL
 */
struct job {
	int (*work)(struct job *job);
	void (*done)(struct job *job);
	void (*progress)(const char *line);
	const char *subject;
	const char *value;
	double number;
	bool needs_card;
	bool changes;
	bool replaces;
	bool quiet;
	struct card card;
	void *result;
	GDestroyNotify free_result;
	int err;
	char *message;
};

/* The user's word for the card, or NULL. It is set before the start. */
extern char *worker_card;

/* @on_news gets each job after its own @done, and NULL after each submission. */
void worker_start(void (*on_news)(const struct job *job));

/* Takes a copy of @wanted. Jobs run in the order in which they come. */
void worker_submit(const struct job *wanted);

/* How many jobs that are not quiet have yet to end, and how many that change something. */
u32 worker_busy(void);
u32 worker_changing(void);

/* Ends the running job soon, if this is its @work. */
void worker_cancel(int (*work)(struct job *job));

/* Waits for the jobs that change something, and drops the rest. */
void worker_stop(void);

#endif
