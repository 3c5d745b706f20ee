/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How things stand, for a front end to show. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_LIVE_OVERVIEW_H
#define PINNA_CORE_LIVE_OVERVIEW_H

#include "core/library.h"
#include "core/output_mode.h"

/**
 * struct overview - what is quick to find out; all its text is clean
 * @card_id: the card's, or empty if there is none
 * @status: the card's
 * @is_set_up: it has a setup or a route, or something else carries its sound
 * @has_head: the listener has chosen one
 * @output: where the sound goes; its title is empty if that is not known
 * @correction: the name of that output's, or empty
 */
struct overview {
	char card_id[32];
	struct pinna_status status;
	bool is_set_up;
	bool has_head;
	struct sound_output output;
	char correction[EQ_NAME_BYTES];
};

/* Of the card that the user calls @name, or of the first. A failure leaves zeros. */
int overview_read(struct overview *overview, const char *name);

/* A number that changes when the card's stored settings do. It is cheap enough to poll. */
u64 overview_stamp(const char *card_id);

/**
 * struct overview_profile - the profile that a card plays
 * @options: those in force
 * @layout: where its speakers stand
 */
struct overview_profile {
	struct design_options options;
	struct layout layout;
};

/* Reads it from its file. */
int overview_read_profile(struct overview_profile *profile,
			  const struct card *card);

/* Designs it once more, and draws it as pinna show does, into a .png or .svg file. */
int overview_draw(const struct card *card, const char *path);

#endif
