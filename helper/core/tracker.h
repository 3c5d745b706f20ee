/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Following a head: packets in, and updates out. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_TRACKER_H
#define PINNA_CORE_TRACKER_H

#include "core/tracked_filter.h"
#include "track/hid_tracker.h"
#include "track/listener.h"

#define TRACKER_USUAL_PORT (-1)
#define TRACKER_OTHERS 2

enum tracker_protocol {
	TRACKER_OPENTRACK,
	TRACKER_OSC,
	TRACKER_OPENTRACK_OSC,
	TRACKER_PROTOCOLS,
};

/**
 * struct tracker - all that follows one head
 * @tracked: the card
 * @listener: the ports
 * @hid: headphones with a sensor; the caller opens it before the ports, if at all
 * @follower: the head
 * @checked_s: when the card was last asked whose filter it plays
 */
struct tracker {
	struct tracked_filter tracked;
	struct listener listener[TRACKER_PROTOCOLS];
	struct hid_tracker hid;
	struct follower follower;
	double checked_s;
};

/* Opens the port that is @wanted for each protocol; none for 0, a usual one if it is free. */
int tracker_listen(struct tracker *tracker, const char *address,
		   const int *wanted);

/* Takes a sensor into use if there is one, and says so. */
void tracker_search(struct tracker *tracker);

/* Updates the card, and waits for a packet, a deadline or one of the caller's @other files. */
int tracker_step(struct tracker *tracker, struct pollfd other[TRACKER_OTHERS]);

void tracker_release(struct tracker *tracker);
DEFINE_FREE(tracker, struct tracker, tracker_release(&_T))

#endif
