/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Seats that wait. The database's triggers wake them, so no change can forget to. */
#ifndef PINNA_SERVER_WAITERS_H
#define PINNA_SERVER_WAITERS_H

#include "server/server.h"

/* Returns 0 or a negative errno. */
int waiters_init(struct server *server);

/**
 * waiters_wait() - let go of the lock until a seat may have changed
 * @server: locked
 * @seat: its identifier
 * @deadline: by CLOCK_MONOTONIC
 *
 * Return: false if the time is up or the server stops.
 */
bool waiters_wait(struct server *server, const char *seat,
		  const struct timespec *deadline);

/* Takes the lock, and ends every wait. */
void waiters_dismiss(struct server *server);

#endif
