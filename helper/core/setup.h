/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a card's sound goes. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_SETUP_H
#define PINNA_CORE_SETUP_H

#include "card/card.h"

/* Starts a direct route to the device called @name, or ends it for NULL. */
int output_route(const struct card *card, const char *name, u32 buffer_ms,
		 bool remember);

/* The options of pinna setup; a zero is the default. */
struct setup_args {
	const char *card;
	const char *output;
	u32 buffer_ms;
	bool no_test;
	bool undo;
};

int output_set_up(const struct setup_args *args);
int output_undo(const char *name);

/* Is the link that a setup needs, until it is cancelled. */
int output_link(const char *card);

#endif
