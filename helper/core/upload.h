/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Giving a card the filter of a design. Those that can fail return 0 or a negative errno. */
#ifndef PINNA_CORE_UPLOAD_H
#define PINNA_CORE_UPLOAD_H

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

#endif
