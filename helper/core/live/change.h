/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Single changes to what a card plays. Each is heard and remembered, as with pinna set.
 * Functions return 0 or a negative errno.
 */
#ifndef PINNA_CORE_LIVE_CHANGE_H
#define PINNA_CORE_LIVE_CHANGE_H

#include "card/card.h"

/* Loads a SOURCE as it is. */
int change_source(const struct card *card, const char *source);

/* Loads the file at @path if it is a source, or gives the profile its correction if it is one. */
int change_by_file(const struct card *card, const char *path);

/* Sets the design option of that @name, which must exist, to @value as a user would type it. */
int change_option(const struct card *card, const char *name, const char *value);

/* Turns one speaker to @azimuth_deg. Its height and the other speakers stay. */
int change_speaker(const struct card *card, u8 slot, double azimuth_deg);

/* Stores the profile under @name, by which it then goes. */
int change_name(const struct card *card, const char *name);

#endif
