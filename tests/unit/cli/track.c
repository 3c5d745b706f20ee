// SPDX-License-Identifier: GPL-2.0-or-later
#include <signal.h>

#include "cli/listening/track_keys.h"
#include "../unit.h"

/* As in a container, where the group's leader is in another PID namespace. */
pid_t getpgrp(void)
{
	return 0;
}

/* Reading it would also spin, once it has ended. */
UNIT_TEST(input_that_is_no_terminal_is_left_alone)
{
	const struct follower_settings settings = { .interval_s = 0.01 };
	struct tracker tracker = { 0 };
	sigset_t stop;
	int ends[2];
	char key;

	assert_int_equal(pipe(ends), 0);
	assert_int_equal(write(ends[1], "\n", 1), 1);
	close(ends[1]);
	assert_int_equal(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
	sigemptyset(&stop);
	sigaddset(&stop, SIGTERM);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	raise(SIGTERM);
	follower_init(&tracker.follower, &settings);
	assert_int_equal(tracker_run(&tracker), 0);
	assert_int_equal(read(STDIN_FILENO, &key, 1), 1);
}
