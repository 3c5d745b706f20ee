/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Choosing, designing and loading what a card is to play. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_LOAD_H
#define PINNA_CORE_LOAD_H

#include "card/card.h"
#include "core/design.h"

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
