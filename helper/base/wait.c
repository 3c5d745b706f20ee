// SPDX-License-Identifier: GPL-2.0-or-later
#include <stddef.h>

#include "base/wait.h"

int wait_ready(struct pollfd *files, nfds_t count, int timeout_ms,
	       const volatile sig_atomic_t *stop)
{
	struct timespec limit = { timeout_ms / 1000,
				  timeout_ms % 1000 * 1000000L };
	sigset_t all, none, before;
	int ready = 0;

	sigfillset(&all);
	sigemptyset(&none);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	if (!*stop)
		ready = ppoll(files, count, timeout_ms < 0 ? NULL : &limit,
			      &none);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return ready;
}
