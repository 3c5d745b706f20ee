// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/clock.h"
#include "core/front_end.h"
#include "core/tracker.h"

/* A still head sends no update that could tell of a new filter, so the card is asked. */
#define CHECK_INTERVAL_S 0.25

#define NS_PER_S 1e9

#define SOCKETS (TRACKER_PROTOCOLS * LISTENER_MAX_SOCKETS)

/* What is waited for, after the sockets. */
enum {
	WATCH_NEWS = SOCKETS,
	WATCH_SENSOR,
	WATCH_OTHERS,
	WATCHED = WATCH_OTHERS + TRACKER_OTHERS,
};

static const struct protocol *const protocols[TRACKER_PROTOCOLS] = {
	[TRACKER_OPENTRACK] = &protocol_opentrack,
	[TRACKER_OSC] = &protocol_osc,
	[TRACKER_OPENTRACK_OSC] = &protocol_opentrack_osc,
};

/* Opens the ports that were asked for if @named, and else the usual ones that are free. */
static int open_ports(struct tracker *tracker, const char *address,
		      const int *wanted, bool named)
{
	for (int i = 0; i < TRACKER_PROTOCOLS; i++) {
		u16 port = named ? wanted[i] : protocols[i]->port;
		int err;

		if (named == (wanted[i] == TRACKER_USUAL_PORT) || !port)
			continue;
		err = listener_open(&tracker->listener[i], protocols[i],
				    address, port);
		if (err && (named || err != -EADDRINUSE))
			return err;
		if (err)
			notice("%s", failure_message());
	}
	return 0;
}

int tracker_listen(struct tracker *tracker, const char *address,
		   const int *wanted)
{
	int err = open_ports(tracker, address, wanted, true);
	u32 sockets = 0, busy = 0;

	if (!err)
		err = open_ports(tracker, address, wanted, false);
	if (err)
		return err;
	for (int i = 0; i < TRACKER_PROTOCOLS; i++) {
		sockets += tracker->listener[i].sockets;
		busy += !tracker->listener[i].sockets &&
			wanted[i] == TRACKER_USUAL_PORT;
	}
	if (!sockets && !tracker->hid.is_on)
		return busy ? -EADDRINUSE :
			      failure(EUSAGE,
				      "all ports and --hid are off; leave one of them on");
	return 0;
}

void tracker_search(struct tracker *tracker)
{
	if (tracker->hid.is_on && hid_tracker_search(&tracker->hid))
		say("Following %s", tracker->hid.title);
}

static void serve_sensor(struct tracker *tracker, const struct pollfd *watch)
{
	bool has_gone = watch[WATCH_SENSOR].revents &&
			!hid_tracker_receive(&tracker->hid, &tracker->follower,
					     clock_now_s());

	if (has_gone)
		say("%s has gone", tracker->hid.title);
	if (has_gone || watch[WATCH_NEWS].revents)
		tracker_search(tracker);
}

/* At the front any filter is right, so there is nothing to wake up for. */
static double check_due_s(const struct tracker *tracker)
{
	return follower_is_turned(&tracker->follower) ?
		       tracker->checked_s + CHECK_INTERVAL_S :
		       INFINITY;
}

static int sleep_until_due(const struct tracker *tracker, struct pollfd *watch)
{
	double now_s = clock_now_s();
	double left_s = fmax(0, fmin(follower_due_s(&tracker->follower, now_s),
				     check_due_s(tracker)) -
					now_s);
	struct timespec left, *limit = NULL;

	if (isfinite(left_s)) {
		left = (struct timespec){ (time_t)left_s,
					  (long)(fmod(left_s, 1) * NS_PER_S) };
		limit = &left;
	}
	if (ppoll(watch, WATCHED, limit, NULL) < 0 && errno != EINTR)
		return failure_errno("the tracker's sockets", "wait");
	return 0;
}

static int serve_card(struct tracker *tracker)
{
	double now_s = clock_now_s();
	bool moved = follower_step(&tracker->follower, now_s);

	if (!moved && now_s < check_due_s(tracker))
		return 0;
	tracker->checked_s = now_s;
	if (!moved)
		return tracked_filter_check(&tracker->tracked);
	return tracked_filter_turn(&tracker->tracked,
				   rotation_to_pose(tracker->follower.shown));
}

int tracker_step(struct tracker *tracker, struct pollfd other[TRACKER_OTHERS])
{
	struct pollfd watch[WATCHED];
	int err = serve_card(tracker);

	for (u32 i = 0; i < SOCKETS; i++) {
		const struct listener *listener =
			&tracker->listener[i / LISTENER_MAX_SOCKETS];
		u32 nth = i % LISTENER_MAX_SOCKETS;

		watch[i] = (struct pollfd){ nth < listener->sockets ?
						    listener->fd[nth] :
						    -1,
					    POLLIN, 0 };
	}
	watch[WATCH_NEWS] =
		(struct pollfd){ tracker->hid.is_on ? tracker->hid.news : -1,
				 POLLIN, 0 };
	watch[WATCH_SENSOR] =
		(struct pollfd){ tracker->hid.is_on ? tracker->hid.fd : -1,
				 POLLIN, 0 };
	memcpy(watch + WATCH_OTHERS, other, TRACKER_OTHERS * sizeof(*other));
	if (!err)
		err = sleep_until_due(tracker, watch);
	for (u32 i = 0; i < SOCKETS; i++)
		if (watch[i].revents)
			listener_receive(
				&tracker->listener[i / LISTENER_MAX_SOCKETS],
				watch[i].fd, &tracker->follower, clock_now_s());
	serve_sensor(tracker, watch);
	memcpy(other, watch + WATCH_OTHERS, TRACKER_OTHERS * sizeof(*other));
	return err;
}

void tracker_release(struct tracker *tracker)
{
	for (int i = 0; i < TRACKER_PROTOCOLS; i++)
		listener_release(&tracker->listener[i]);
	hid_tracker_release(&tracker->hid);
	tracked_filter_release(&tracker->tracked);
}
