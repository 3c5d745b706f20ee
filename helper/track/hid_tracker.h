/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Headphones that speak Android's head tracker protocol, found and read through hidraw. */
#ifndef PINNA_TRACK_HID_TRACKER_H
#define PINNA_TRACK_HID_TRACKER_H

#include "track/follower.h"
#include "track/hid_descriptor.h"

/**
 * struct hid_tracker - the search for one, and the one that is in use
 * @is_on: it has been opened
 * @wanted: the only device to use, or NULL
 * @news: tells of changes in /dev
 * @fd: the device, or -1
 * @title: its name and its path
 * @layout: its reports
 * @speed: as it last said, if that has a report of its own
 * @resets: its count of changes of reference, or NAN before its first pose
 * @count: of reports, by &enum packet_verdict
 */
struct hid_tracker {
	bool is_on;
	const char *wanted;
	int news;
	int fd;
	char title[160];
	struct hid_layout layout;
	struct vector speed;
	double resets;
	u64 count[PACKET_VERDICTS];
};

/* Starts to watch for one, in a zeroed @tracker. Returns 0 or a negative errno. */
int hid_tracker_open(struct hid_tracker *tracker, const char *wanted);

/* Takes the news. If there is no tracker yet, looks for one and switches it on; true if it has. */
bool hid_tracker_search(struct hid_tracker *tracker);

/* Gives @follower what is waiting. Returns false if the device has gone. */
bool hid_tracker_receive(struct hid_tracker *tracker, struct follower *follower,
			 double now_s);

/* Whether the descriptor in the file @path is of a tracker that may be given to a user. */
bool hid_tracker_is_described(const char *path);

/* Switches it off. */
void hid_tracker_release(struct hid_tracker *tracker);

#endif
