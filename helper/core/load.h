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
 * @new_head: it gets the head that the presets have now
 */
struct load_request {
	const char *card;
	const char *name;
	u32 rate;
	bool no_save;
	bool amends;
	bool new_head;
};

/* All of pinna load and pinna set: designs, stores, uploads and remembers. */
int load_profile(const struct card *card, const char *source,
		 const struct design_options *options,
		 const struct load_request *request);

/**
 * enum load_cause - why a filter may no longer suit its output
 * @LOAD_SWITCHED: that is another one, which gets its own profile if it has one
 * @LOAD_EDITED: it has other settings, and the profile stays
 * @LOAD_NEW_PROFILE: it has gained, changed or lost a profile of its own
 */
enum load_cause {
	LOAD_SWITCHED,
	LOAD_EDITED,
	LOAD_NEW_PROFILE,
};

/* Suits a locked card's filter to @output, or to the present one for NULL, if it does not. */
int load_for_output(const struct card *card, const struct sound_output *output,
		    enum load_cause cause);

/* As design_read(), with the profile of the output in @design's mode as SOURCE. */
int load_read_outputs_own(struct design *design, const struct card *card);

#endif
