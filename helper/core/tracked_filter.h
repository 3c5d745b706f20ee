/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Keeps a card's filter turned to a pose, whoever replaces that filter. Functions
 * return 0 or a negative errno.
 */
#ifndef PINNA_CORE_TRACKED_FILTER_H
#define PINNA_CORE_TRACKED_FILTER_H

#include "card/card.h"
#include "core/design.h"

/**
 * struct tracked_filter - a card and the filter that is turned on it
 * @card: open for writing
 * @design: the filter
 * @loads: the card's count for that filter, or for one that cannot be turned
 * @active: whether @design is on the card, as far as is known
 * @pose: the last one asked for
 * @updates: how many the card has taken
 */
struct tracked_filter {
	struct card card;
	struct design design;
	u64 loads;
	bool active;
	struct pose pose;
	u64 updates;
};

/* Opens a card as card_open() does, unless another process is turning it. */
int tracked_filter_open(struct tracked_filter *tracked, const char *card);

/* Uploads @source, or the running profile if it is NULL, in a form that can turn. */
int tracked_filter_load(struct tracked_filter *tracked, const char *source,
			const struct design_options *options);

/* Takes up a filter that someone else has loaded; if it cannot, says why, once. */
int tracked_filter_check(struct tracked_filter *tracked);

/* Sends the taps for @pose, after tracked_filter_check() if the filter has gone. */
int tracked_filter_turn(struct tracked_filter *tracked, struct pose pose);

/* Turns back to the front, unless the filter has gone. */
int tracked_filter_finish(struct tracked_filter *tracked);

void tracked_filter_release(struct tracked_filter *tracked);
DEFINE_FREE(tracked_filter, struct tracked_filter, tracked_filter_release(&_T))

#endif
