/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bringing back what is remembered. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_RESTORE_H
#define PINNA_CORE_RESTORE_H

#include "card/card.h"

#define RESTORE_EVERYTHING (-1)

/*
 * Restores @card, or all for NULL. Unless @appeared is RESTORE_EVERYTHING, only what
 * concerns the sound card of that number is touched. With @force root too replaces
 * what a card has, and "no route" is restored too.
 */
int restore_cards(const char *card, int appeared, bool force);

/* Gives a card without a filter what is remembered, or else the default head. */
int restore_first_filter(const struct card *card);

#endif
