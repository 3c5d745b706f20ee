/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sound systems that pinna setup knows. Functions return 0 or a negative errno. */
#ifndef PINNA_DESKTOP_SYSTEM_H
#define PINNA_DESKTOP_SYSTEM_H

#include "card/card.h"
#include "desktop/record.h"

/**
 * struct plan - a setup that is about to be made
 * @record: starts as the last setup's, or as zeros
 * @level: the card's volume that keeps the sound as loud as it is
 * @old_level: its volume now
 * @system_title: the sound system, for people
 * @output_title: the output, for people
 */
struct plan {
	struct record record;
	struct loudness level;
	struct loudness old_level;
	char system_title[32];
	char output_title[192];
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
 */
struct sound_system {
	const char *name;
	u32 buffer_ms;
	int (*plan)(const struct card *card, const char *output,
		    struct plan *plan);
	int (*apply)(const struct card *card, const struct record *record,
		     struct loudness level);
	int (*undo)(const struct card *card, const struct record *record);
};

extern const struct sound_system alsa_system;

/* PipeWire and PulseAudio, which speak one protocol. */
extern const struct sound_system server_system;

#endif
