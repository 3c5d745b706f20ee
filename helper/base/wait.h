/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sleeping for as long as need be, without missing the signal to stop. */
#ifndef PINNA_BASE_WAIT_H
#define PINNA_BASE_WAIT_H

#include <poll.h>
#include <signal.h>

/* As poll(), but returns 0 at once if @stop is set, even by a signal that comes just before. */
int wait_ready(struct pollfd *files, nfds_t count, int timeout_ms,
	       const volatile sig_atomic_t *stop);

#endif
