/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Progress of long work, on standard error if that is a terminal. */
#ifndef PINNA_CLI_PROGRESS_H
#define PINNA_CLI_PROGRESS_H

#include "base/cleanup.h"
#include "base/types.h"

/**
 * struct progress - work under way; zero it to start
 * @next_ms: when to draw again, by the monotonic clock
 * @drawn: whether there is a line to erase
 */
struct progress {
	u64 next_ms;
	bool drawn;
};

/* Cheap enough for an inner loop. @total_s is 0 if it is not known. */
void progress_show(struct progress *progress, double done_s, double total_s);

void progress_erase(struct progress *progress);
DEFINE_FREE(progress, struct progress, progress_erase(&_T))

#endif
