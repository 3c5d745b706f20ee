/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sound systems that pinna setup knows. Functions return 0 or a negative errno. */
#ifndef PINNA_DESKTOP_SYSTEM_H
#define PINNA_DESKTOP_SYSTEM_H

#include <signal.h>

#include "card/card.h"
#include "desktop/record.h"
#include "desktop/switcher.h"

/**
 * struct plan - a setup that is about to be made
 * @record: starts as the last setup's, or as zeros
 * @level: the card's volume that keeps the sound as loud as it is
 * @old_level: its volume now
 * @system_title: the sound system, for people
 * @output: where the sound will go
 */
struct plan {
	struct record record;
	struct loudness level;
	struct loudness old_level;
	char system_title[32];
	struct sound_output output;
};

/**
 * struct sound_system - one way to connect a card and make it the default
 * @name: its word in a record
 * @buffer_ms: the default
 * @plan: looks and changes nothing; @output is the user's choice or NULL;
 *	fills in the record's @before only if its @system is empty
 * @apply: may be repeated, and may follow another record's
 * @undo: also after an @apply that failed; if the card is gone, it has only
 *	its id, and no hwdep
 * @link: is the link of a card that is open for writing, until @stop is set or something fails
 * @list: fills in up to OUTPUTS_MAX outputs that are there, and returns how many
 */
struct sound_system {
	const char *name;
	u32 buffer_ms;
	int (*plan)(const struct card *card, const char *output,
		    struct plan *plan);
	int (*apply)(const struct card *card, const struct record *record,
		     struct loudness level);
	int (*undo)(const struct card *card, const struct record *record);
	int (*link)(const struct card *card, struct record *record,
		    struct switcher *switcher,
		    const volatile sig_atomic_t *stop);
	int (*list)(struct sound_output *output);
};

extern const struct sound_system alsa_system;
int alsa_link(const struct card *card, struct record *record,
	      struct switcher *switcher, const volatile sig_atomic_t *stop);

/* PipeWire and PulseAudio, which speak one protocol. */
extern const struct sound_system server_system;

#endif
