/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bringing back what is remembered of one card. */
#ifndef PINNA_CLI_RESTORE_H
#define PINNA_CLI_RESTORE_H

#include "card/card.h"

#define RESTORE_EVERYTHING (-1)

/**
 * struct restore - one run over the cards
 * @appeared: the number of the sound card that has just appeared, so that what
 *	has nothing to do with it is left alone; or RESTORE_EVERYTHING
 * @force: root too replaces what the card has, and "no route" is restored too
 * @err: the last failure, or 0; one failure does not stop the rest of the work
 * @message: that failure's; earlier ones have been given as notices
 */
struct restore {
	int appeared;
	bool force;
	int err;
	char message[1024];
};

/* Takes note of @err, unless it is 0, with the present error message. */
void restore_note(struct restore *restore, int err);

/* @card is open for writing, and stays locked until it is closed. */
void restore_card(struct restore *restore, const struct card *card);

#endif
