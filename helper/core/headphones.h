/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding the correction that a user names. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_HEADPHONES_H
#define PINNA_CORE_HEADPHONES_H

#include "web/autoeq.h"

/**
 * struct model_query - what to look for in AutoEq
 * @text: the model, or a part of it
 * @by: who measured it, or on what; or NULL
 * @device: for a file, which of its Device sections to use; or NULL
 * @refresh: nothing is taken from an earlier download
 */
struct model_query {
	const char *text;
	const char *by;
	const char *device;
	bool refresh;
};

/* Fills a zeroed @found with the results that match at all, the best first. */
int headphones_search(struct autoeq_index *found,
		      const struct model_query *query);

/* Fills a zeroed @correction from a file or a model; "none" leaves it so. It never guesses. */
int headphones_find(struct correction *correction,
		    const struct model_query *query);

/* Says how to correct a USB or Bluetooth device of that @name, without using the network. */
void headphones_suggest(const char *name);

#endif
