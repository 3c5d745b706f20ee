/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A deadline for each connection. libmicrohttpd's own timeout counts only silence,
 * so a client that sends a byte now and then would stay for ever.
 */
#ifndef PINNA_SERVER_WATCHDOG_H
#define PINNA_SERVER_WATCHDOG_H

#include <microhttpd.h>

/* For MHD_OPTION_NOTIFY_CONNECTION; @timeout_s points to a u32. */
void watchdog_notify(void *timeout_s, struct MHD_Connection *connection,
		     void **context, enum MHD_ConnectionNotificationCode code);

/* From now the client has the timeout, and time to move @bytes slowly. */
void watchdog_allow(struct MHD_Connection *connection, size_t bytes);

/* It is the server's turn, so the client cannot be late. */
void watchdog_pause(struct MHD_Connection *connection);

/* Shuts down the connections that are late. */
void watchdog_patrol(void);

#endif
