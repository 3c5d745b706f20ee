// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <pthread.h>
#include <sys/queue.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/types.h"
#include "server/watchdog.h"

#define SLOWEST_BYTES_PER_S 32768.0

struct watch {
	LIST_ENTRY(watch) link;
	int socket;
	u32 timeout_s;
	double deadline_s;
};

/* Protects the list and the deadlines. A socket stays open while it is listed. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, watch) watches;

static struct watch *watch_create(struct MHD_Connection *connection,
				  u32 timeout_s)
{
	int socket = MHD_get_connection_info(connection,
					     MHD_CONNECTION_INFO_CONNECTION_FD)
			     ->connect_fd;
	struct watch *watch = alloc_array(struct watch, 1);

	if (!watch) {
		shutdown(socket, SHUT_RDWR);
		return NULL;
	}
	watch->socket = socket;
	watch->timeout_s = timeout_s;
	watch->deadline_s = clock_now_s() + timeout_s;
	LIST_INSERT_HEAD(&watches, watch, link);
	return watch;
}

void watchdog_notify(void *timeout_s, struct MHD_Connection *connection,
		     void **context, enum MHD_ConnectionNotificationCode code)
{
	struct watch *watch = *context;

	pthread_mutex_lock(&lock);
	if (code == MHD_CONNECTION_NOTIFY_STARTED) {
		*context = watch_create(connection, *(const u32 *)timeout_s);
	} else if (watch) {
		LIST_REMOVE(watch, link);
		free(watch);
	}
	pthread_mutex_unlock(&lock);
}

static void extend(struct MHD_Connection *connection, double extra_s)
{
	struct watch *watch =
		MHD_get_connection_info(connection,
					MHD_CONNECTION_INFO_SOCKET_CONTEXT)
			->socket_context;

	pthread_mutex_lock(&lock);
	if (watch)
		watch->deadline_s = clock_now_s() + watch->timeout_s + extra_s;
	pthread_mutex_unlock(&lock);
}

void watchdog_allow(struct MHD_Connection *connection, size_t bytes)
{
	extend(connection, (double)bytes / SLOWEST_BYTES_PER_S);
}

void watchdog_pause(struct MHD_Connection *connection)
{
	extend(connection, INFINITY);
}

void watchdog_patrol(void)
{
	double now_s = clock_now_s();
	const struct watch *watch;

	pthread_mutex_lock(&lock);
	LIST_FOREACH(watch, &watches, link) {
		if (watch->deadline_s < now_s)
			shutdown(watch->socket, SHUT_RDWR);
	}
	pthread_mutex_unlock(&lock);
}
