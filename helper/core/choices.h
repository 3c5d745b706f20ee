/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The listener's choices that outlast a pinna load: the head, and each output's settings.
 * They can be made without the card. Functions return 0 or a negative errno.
 */
#ifndef PINNA_CORE_CHOICES_H
#define PINNA_CORE_CHOICES_H

#include "core/design.h"
#include "core/headphones.h"

/* As card_open(), but if the module is not there, @card gets only an id. */
int choices_open_card(struct card *card, const char *name,
		      enum card_access access);

/**
 * struct output_list - the outputs that are there or remembered; zero it to start
 * @outputs: with an entry for each
 * @present: the one that is playing
 * @connected: by entry, whether it is there now
 */
struct output_list {
	struct outputs outputs;
	struct output_entry *present;
	bool connected[OUTPUTS_MAX];
};

DEFINE_FREE(output_list, struct output_list, outputs_release(&_T.outputs))

int choices_list(struct output_list *list, const struct card *card);

/* By number, id or a part of the title; NULL is the present one. */
int choices_find(struct output_entry **entry, struct output_list *list,
		 const char *name);

/**
 * struct output_change - what to change of an output's settings; a zero leaves each alone
 * @correction: the new one, which may be empty
 * @profile: a SOURCE to be its own, or "none"
 * @virtualise: 1 and an &enum virtualise
 * @toggle: the opposite of what is heard
 * @forget: all of them are dropped
 */
struct output_change {
	const struct correction *correction;
	const char *profile;
	u32 virtualise;
	bool toggle;
	bool forget;
};

/* Changes the output of that @name, as for choices_find(); all or nothing. */
int choices_change(const struct card *card, const char *name,
		   const struct output_change *change);

/* Takes the head of @source, or the default head for NULL. A running preset gets it at once. */
int choices_set_head(const struct card *card, const char *source);

/* The same with the head of @profile. */
int choices_keep_head(const struct card *card, const struct profile *profile);

#endif
