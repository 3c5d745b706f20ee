/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The speaker test. Functions return 0 or a negative errno. */
#ifndef PINNA_CLI_TOUR_H
#define PINNA_CLI_TOUR_H

#include "card/card.h"

#define TOUR_STOPS 8

/**
 * struct stop - a speaker that can be announced
 * @slot: which
 * @title: its name in words
 * @recording: of alsa-utils, for voice_make(); LFE has none
 */
struct stop {
	u8 slot;
	const char *title;
	const char *recording;
};

/* Clockwise from the front left, and then LFE. */
extern const struct stop tour_stops[TOUR_STOPS];

/* The speakers to play, in order; with none, those of the loaded filter. */
struct tour {
	u32 count;
	const struct stop *stop[TOUR_STOPS];
};

/* Fills a zeroed @tour from at most TOUR_STOPS @names, which end with NULL. */
int tour_of_names(struct tour *tour, char *const *names);

int tour_play(const struct card *card, struct tour *tour);

#endif
