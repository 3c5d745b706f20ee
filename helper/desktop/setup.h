/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Setting a card up, whole or not at all. Functions return 0 or a negative errno. */
#ifndef PINNA_DESKTOP_SETUP_H
#define PINNA_DESKTOP_SETUP_H

#include "desktop/system.h"

/**
 * setup_plan() - find the sound system and the output; changes nothing
 * @plan: zeroed; receives them
 * @card: the card
 * @output: the user's choice, or NULL for the present output
 * @buffer_ms: the user's choice, or 0
 *
 * Return: 0 or a negative errno.
 */
int setup_plan(struct plan *plan, const struct card *card, const char *output,
	       u32 buffer_ms);

/* A failure brings the last setup back, or else what was there before any. */
int setup_apply(const struct plan *plan, const struct card *card);

/* Undoes the card's @record and forgets it. */
int setup_undo(const struct record *record, const struct card *card);

/* The one that a setup was made under. */
const struct sound_system *setup_system(const struct record *record);

#endif
