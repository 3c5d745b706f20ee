// SPDX-License-Identifier: GPL-2.0-or-later
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>

#include "base/clock.h"
#include "base/error.h"
#include "cli/tracker.h"

/* A still head sends no update that could tell of a new filter, so the card is asked. */
#define CHECK_INTERVAL_S 0.25

#define NS_PER_S 1e9

enum {
	WATCH_SIGNALS,
	WATCH_TERMINAL,
	WATCH_SOCKETS,
	WATCHES = WATCH_SOCKETS + TRACKER_PROTOCOLS * LISTENER_MAX_SOCKETS,
};

static int open_signals(void)
{
	static const int numbers[] = { SIGINT,	SIGTERM, SIGQUIT,
				       SIGUSR1, SIGUSR2, SIGCONT };
	struct sigaction hangup;
	sigset_t set;
	int fd;

	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		sigaddset(&set, numbers[i]);
	/* Under nohup it stays ignored. */
	if (!sigaction(SIGHUP, NULL, &hangup) && hangup.sa_handler != SIG_IGN)
		sigaddset(&set, SIGHUP);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGTTIN, SIG_IGN);
	sigprocmask(SIG_BLOCK, &set, NULL);
	fd = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
	return fd < 0 ? failure_errno("signals", "watch") : fd;
}

static void print_ports(const struct tracker *tracker)
{
	for (int i = 0; i < TRACKER_PROTOCOLS; i++) {
		const struct listener *listener = &tracker->listener[i];

		if (listener->sockets)
			printf("Listening for %s on UDP port %u\n",
			       listener->protocol->name, listener->port);
	}
	if (tracker->has_terminal)
		puts("Enter recentres, and Ctrl-C stops");
	fflush(stdout);
}

static void print_counts(const struct tracker *tracker)
{
	for (int i = 0; i < TRACKER_PROTOCOLS; i++) {
		const struct listener *listener = &tracker->listener[i];

		if (listener->sockets)
			printf("%s packets: %llu good, %llu malformed, %llu not finite, %llu unknown\n",
			       listener->protocol->name,
			       (unsigned long long)listener->count[PACKET_GOOD],
			       (unsigned long long)
				       listener->count[PACKET_MALFORMED],
			       (unsigned long long)
				       listener->count[PACKET_NOT_FINITE],
			       (unsigned long long)
				       listener->count[PACKET_UNKNOWN]);
	}
	printf("Updates: %llu\n", (unsigned long long)tracker->turner.updates);
	fflush(stdout);
}

static void take_signals(struct tracker *tracker, int fd, double now_s)
{
	struct signalfd_siginfo info;

	while (read(fd, &info, sizeof(info)) == sizeof(info)) {
		if (info.ssi_signo == SIGUSR1)
			print_counts(tracker);
		else if (info.ssi_signo == SIGUSR2)
			follower_recentre(&tracker->follower, now_s);
		else if (info.ssi_signo != SIGCONT)
			tracker->stopping = true;
	}
}

/* What is typed while this is a background job is for another program. */
static bool may_read_terminal(const struct tracker *tracker)
{
	pid_t foreground;

	if (!tracker->has_terminal)
		return false;
	foreground = tcgetpgrp(STDIN_FILENO);
	return foreground < 0 || foreground == getpgrp();
}

static void take_line(struct tracker *tracker, double now_s)
{
	char line[256];

	if (!may_read_terminal(tracker))
		return;
	if (read(STDIN_FILENO, line, sizeof(line)) > 0)
		follower_recentre(&tracker->follower, now_s);
	else
		tracker->has_terminal = false;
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
	if (ppoll(watch, WATCHES, limit, NULL) < 0 && errno != EINTR)
		return failure_errno("the tracker's sockets", "wait");
	return 0;
}

static int take_events(struct tracker *tracker, int signals)
{
	struct pollfd watch[WATCHES] = {
		[WATCH_SIGNALS] = { .fd = signals, .events = POLLIN },
		[WATCH_TERMINAL] = { .fd = may_read_terminal(tracker) ?
						   STDIN_FILENO :
						   -1,
				     .events = POLLIN },
	};
	struct pollfd *sockets = watch + WATCH_SOCKETS;
	double now_s;
	int err;

	for (u32 i = 0; i < WATCHES - WATCH_SOCKETS; i++) {
		const struct listener *listener =
			&tracker->listener[i / LISTENER_MAX_SOCKETS];
		u32 nth = i % LISTENER_MAX_SOCKETS;

		sockets[i].fd = nth < listener->sockets ? listener->fd[nth] :
							  -1;
		sockets[i].events = POLLIN;
	}
	err = sleep_until_due(tracker, watch);
	now_s = clock_now_s();
	for (u32 i = 0; i < WATCHES - WATCH_SOCKETS; i++)
		if (sockets[i].revents)
			listener_receive(
				&tracker->listener[i / LISTENER_MAX_SOCKETS],
				sockets[i].fd, &tracker->follower, now_s);
	if (watch[WATCH_TERMINAL].revents)
		take_line(tracker, now_s);
	if (watch[WATCH_SIGNALS].revents)
		take_signals(tracker, signals, now_s);
	return err;
}

static int serve_card(struct tracker *tracker)
{
	double now_s = clock_now_s();
	bool moved = follower_step(&tracker->follower, now_s);

	if (!moved && now_s < check_due_s(tracker))
		return 0;
	tracker->checked_s = now_s;
	if (!moved)
		return turner_check(&tracker->turner);
	return turner_turn(&tracker->turner,
			   rotation_to_pose(tracker->follower.shown));
}

int tracker_run(struct tracker *tracker)
{
	int signals __free(close) = open_signals();
	int err = 0;

	if (signals < 0)
		return signals;
	tracker->has_terminal = isatty(STDIN_FILENO);
	print_ports(tracker);
	while (!err && !tracker->stopping) {
		err = serve_card(tracker);
		if (!err)
			err = take_events(tracker, signals);
	}
	if (!err)
		err = turner_finish(&tracker->turner);
	print_counts(tracker);
	return err;
}

void tracker_release(struct tracker *tracker)
{
	for (int i = 0; i < TRACKER_PROTOCOLS; i++)
		listener_release(&tracker->listener[i]);
	turner_release(&tracker->turner);
}
