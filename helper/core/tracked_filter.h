/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Keeps a card's filter turned to a pose, whoever replaces that filter. Functions
 * return 0 or a negative errno.
 */
#ifndef PINNA_CLI_TURNER_H
#define PINNA_CLI_TURNER_H

#include "card/card.h"
#include "cli/job.h"

/**
 * struct turner - a card and the filter that is turned on it
 * @card: open for writing
 * @job: the filter
 * @loads: the card's count for that filter, or for one that cannot be turned
 * @active: whether @job is on the card, as far as is known
 * @pose: the last one asked for
 * @updates: how many the card has taken
 */
struct turner {
	struct card card;
	struct job job;
	u64 loads;
	bool active;
	struct pose pose;
	u64 updates;
};

/* Opens a card as card_open() does, unless another process is turning it. */
int turner_open(struct turner *turner, const char *card);

/* Uploads @source, or the running profile if it is NULL, in a form that can turn. */
int turner_load(struct turner *turner, const char *source,
		const struct design_options *options);

/* Takes up a filter that someone else has loaded; if it cannot, says why, once. */
int turner_check(struct turner *turner);

/* Sends the taps for @pose, after turner_check() if the filter has gone. */
int turner_turn(struct turner *turner, struct pose pose);

/* Turns back to the front, unless the filter has gone. */
int turner_finish(struct turner *turner);

void turner_release(struct turner *turner);
DEFINE_FREE(turner, struct turner, turner_release(&_T))

#endif
