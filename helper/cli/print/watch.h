/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Showing a status again and again, on a terminal or as lines. */
#ifndef PINNA_CLI_PRINT_WATCH_H
#define PINNA_CLI_PRINT_WATCH_H

#include "base/types.h"

/**
 * struct watch - what to watch; its functions return 0 or a negative errno
 * @title: the card's name
 * @interval_ms: between two looks
 * @context: for the functions
 * @read: gets the status
 * @print: prints it as one line; NULL for meters, or words if there is no terminal
 */
struct watch {
	const char *title;
	u32 interval_ms;
	const void *context;
	int (*read)(const void *context, struct pinna_status *status);
	int (*print)(const void *context, const struct pinna_status *status);
};

/* Runs until q, a signal or a failure, and leaves the terminal as it was. */
int watch_run(const struct watch *watch);

#endif
