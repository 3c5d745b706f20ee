/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Giving a card the filter of a design. Those that can fail return 0 or a negative errno. */
#ifndef PINNA_CORE_LOAD_H
#define PINNA_CORE_LOAD_H

#include "card/card.h"
#include "core/design.h"

/* Whether the card that gave @status plays this very profile. */
bool upload_is_running(const struct pinna_status *status,
		       const struct design *design, u32 rate);

/* Loads the filter, made for @rate, and says so; for a profile that is kept already. */
int upload_only(const struct card *card, const struct design *design, u32 rate);

/*
 * The same, and keeps the profile where running_find() looks; with @remember, for
 * the next boot too. Takes the card's lock, and leaves it unlocked.
 */
int upload_and_keep(const struct card *card, const struct design *design,
		    u32 rate, bool remember);

/**
 * struct load_request - how a profile is to be loaded
 * @card: the user's word for the card, or NULL
 * @name: to store it under, or NULL
 * @rate: the card's new one, or 0
 * @no_save: it is not remembered for the next boot
 * @amends: it is the running one and not a source; the card is locked already
 */
struct load_request {
	const char *card;
	const char *name;
	u32 rate;
	bool no_save;
	bool amends;
};

/* All of pinna load and pinna set: designs, stores, uploads and remembers. */
int load_profile(const struct card *card, const char *source,
		 const struct design_options *options,
		 const struct load_request *request);

#endif
