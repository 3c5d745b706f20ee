/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The loop of pinna track, with its keys and signals. */
#ifndef PINNA_CLI_LISTENING_TRACK_KEYS_H
#define PINNA_CLI_LISTENING_TRACK_KEYS_H

#include "core/tracker.h"

/* Runs until a signal, turns back, and prints the counts. Returns 0 or a negative errno. */
int tracker_run(struct tracker *tracker);

#endif
