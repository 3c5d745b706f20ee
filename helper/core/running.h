/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The profile that a card is playing; the module itself has only its taps. */
#ifndef PINNA_CORE_RUNNING_H
#define PINNA_CORE_RUNNING_H

#include "card/card.h"
#include "core/design.h"

/*
 * Sets @cookie to the mark by which a card's status tells of @profile. It is the
 * same for every filter that is made of it. Returns 0 or a negative errno.
 */
int running_cookie(u64 *cookie, const struct profile *profile);

/*
 * Keeps other pinna commands from acting between a look at the card and a change,
 * or between a change and its record. Closing the card unlocks it too.
 */
int running_lock(const struct card *card);
void running_unlock(const struct card *card);

/* Two trackers would replace each other's filter for ever. Lasts until the close. */
int running_claim_tracking(const struct card *card);

/**
 * struct running - what a card plays
 * @name: as the card shows it; empty without a filter
 * @path: a file that holds the profile, or NULL for the default head
 * @profile: the profile
 */
struct running {
	char name[PINNA_NAME_BYTES];
	char *path;
	struct profile profile;
};

/* Fills a zeroed @running from a locked card. Returns 0 or a negative errno. */
int running_find(struct running *running, const struct card *card);
void running_release(struct running *running);
DEFINE_FREE(running, struct running, running_release(&_T))

/**
 * running_design() - as design_make(), with the card's present profile as SOURCE
 * @design: zeroed; receives it, under the name that the card shows
 * @card: locked; without a filter, its profile is the default head
 * @options: those given override the profile's
 * @target: what the filter is for
 *
 * Return: 0 or a negative errno, also if that profile cannot be found.
 */
int running_design(struct design *design, const struct card *card,
		   const struct design_options *options,
		   const struct design_target *target);

#endif
