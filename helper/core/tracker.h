/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The loop of pinna track: packets, signals and keys in, and updates out. */
#ifndef PINNA_CLI_TRACKER_H
#define PINNA_CLI_TRACKER_H

#include "cli/turner.h"
#include "track/listener.h"

enum tracker_protocol {
	TRACKER_OPENTRACK,
	TRACKER_OSC,
	TRACKER_PROTOCOLS,
};

/**
 * struct tracker - all that follows one head
 * @turner: the card
 * @listener: the ports; at least one is open
 * @follower: the head
 * @checked_s: when the card was last asked whose filter it plays
 * @has_terminal: standard input is one, and has not ended
 * @stopping: a signal has asked for the end
 */
struct tracker {
	struct turner turner;
	struct listener listener[TRACKER_PROTOCOLS];
	struct follower follower;
	double checked_s;
	bool has_terminal;
	bool stopping;
};

/* Runs until a signal, turns back, and prints the counts. Returns 0 or a negative errno. */
int tracker_run(struct tracker *tracker);

void tracker_release(struct tracker *tracker);
DEFINE_FREE(tracker, struct tracker, tracker_release(&_T))

#endif
