/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The profile that a card is playing; the module itself has only its taps. */
#ifndef PINNA_CORE_RUNNING_H
#define PINNA_CORE_RUNNING_H

#include "card/card.h"
#include "core/design.h"

/* Sets @cookie to the mark by which a status tells of @design. Returns 0 or a negative errno. */
int running_cookie(u64 *cookie, const struct design *design);

/*
 * Keeps other pinna commands from acting between a look at the card and a change,
 * or between a change and its record. Closing the card unlocks it too.
 */
int running_lock(const struct card *card);
void running_unlock(const struct card *card);

/* Two trackers would replace each other's filter for ever. Lasts until the close. */
int running_claim_tracking(const struct card *card);

/**
 * struct running - what a card plays
 * @name: as the card shows it; empty without a filter
 * @path: a file that holds the profile, or NULL for the default head
 * @profile: the profile
 * @is_outputs_own: it belongs to one output
 */
struct running {
	char name[PINNA_NAME_BYTES];
	char *path;
	struct profile profile;
	bool is_outputs_own;
};

/* Fills a zeroed @running from a locked card. Returns 0 or a negative errno. */
int running_find(struct running *running, const struct card *card);
void running_release(struct running *running);
DEFINE_FREE(running, struct running, running_release(&_T))

/*
 * As design_read(), with the profile of a locked @card as SOURCE, and under the name that
 * it shows. Without a filter that is the default head. @design has its mode already.
 */
int running_read(struct design *design, const struct card *card,
		 const struct design_options *options);

#endif
