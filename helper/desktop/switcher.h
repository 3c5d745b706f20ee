/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Having the card's filter suit a link's output. Designing takes a moment, so a thread
 * does it while the link serves its sound server, in silence.
 */
#ifndef PINNA_DESKTOP_SWITCHER_H
#define PINNA_DESKTOP_SWITCHER_H

#include <poll.h>
#include <pthread.h>

#include "io/outputs_file.h"

/**
 * struct switcher - the caller sets the first two, and zeroes the rest
 * @card_id: the card's
 * @suit: returns once the card plays what that output should get, or has failed to
 * @news: is readable from then until the next switcher_is_ready()
 * @thread: calls @suit
 * @busy: whether that has to be joined
 * @output: of its last call
 */
struct switcher {
	const char *card_id;
	void (*suit)(const char *card_id, const struct sound_output *output);
	struct pollfd news;
	pthread_t thread;
	bool busy;
	struct sound_output output;
};

/* Returns 0 or a negative errno. */
int switcher_open(struct switcher *switcher);
void switcher_release(struct switcher *switcher);
DEFINE_FREE(switcher, struct switcher, switcher_release(&_T))

/* Whether @output, which may be NULL, can have the sound. If not, that is seen to. */
bool switcher_is_ready(struct switcher *switcher,
		       const struct sound_output *output);

#endif
