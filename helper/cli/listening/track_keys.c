// SPDX-License-Identifier: GPL-2.0-or-later
#include <signal.h>
#include <sys/signalfd.h>

#include "base/clock.h"
#include "base/error.h"
#include "cli/listening/track_keys.h"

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
	if (tracker->hid.is_on)
		puts("Watching for headphones with a head tracker");
	if (isatty(STDIN_FILENO))
		puts("Enter recentres, and Ctrl-C stops");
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
	if (tracker->hid.count[PACKET_GOOD] ||
	    tracker->hid.count[PACKET_UNKNOWN])
		printf("Headphones' reports: %llu good, %llu unknown\n",
		       (unsigned long long)tracker->hid.count[PACKET_GOOD],
		       (unsigned long long)tracker->hid.count[PACKET_UNKNOWN]);
	printf("Updates: %llu\n", (unsigned long long)tracker->tracked.updates);
}

/* Returns whether to go on. */
static bool take_signals(struct tracker *tracker, int fd)
{
	struct signalfd_siginfo info;

	while (read(fd, &info, sizeof(info)) == sizeof(info)) {
		if (info.ssi_signo == SIGUSR1)
			print_counts(tracker);
		else if (info.ssi_signo == SIGUSR2)
			follower_recentre(&tracker->follower, clock_now_s());
		else if (info.ssi_signo != SIGCONT)
			return false;
	}
	return true;
}

/* What is typed while this is a background job is for another program. */
static bool is_in_foreground(void)
{
	pid_t foreground = tcgetpgrp(STDIN_FILENO);

	return foreground < 0 || foreground == getpgrp();
}

/* Returns false once the input has ended. */
static bool take_line(struct tracker *tracker)
{
	char line[256];

	if (read(STDIN_FILENO, line, sizeof(line)) <= 0)
		return false;
	follower_recentre(&tracker->follower, clock_now_s());
	return true;
}

int tracker_run(struct tracker *tracker)
{
	int signals __free(close) = open_signals();
	bool has_keys = isatty(STDIN_FILENO);
	int err;

	if (signals < 0)
		return signals;
	print_ports(tracker);
	tracker_search(tracker);
	do {
		struct pollfd other[TRACKER_OTHERS] = {
			{ signals, POLLIN, 0 },
			{ has_keys && is_in_foreground() ? STDIN_FILENO : -1,
			  POLLIN, 0 },
		};

		err = tracker_step(tracker, other);
		if (other[1].revents && is_in_foreground())
			has_keys = take_line(tracker);
		if (other[0].revents && !take_signals(tracker, signals))
			break;
	} while (!err);
	if (!err)
		err = tracked_filter_finish(&tracker->tracked);
	print_counts(tracker);
	return err;
}
