// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "server/waiters.h"

struct waiter {
	LIST_ENTRY(waiter) link;
	const char *seat;
	pthread_cond_t wake;
};

/* A waiter gets the lock only after the transaction, and then looks for itself. */
static const char triggers[] =
	"CREATE TEMP TRIGGER moved AFTER UPDATE ON seats"
	" BEGIN SELECT wake(old.id); END;"
	"CREATE TEMP TRIGGER removed AFTER DELETE ON seats"
	" BEGIN SELECT wake(old.id); END;"
	"CREATE TEMP TRIGGER revoked AFTER DELETE ON tokens"
	" BEGIN SELECT wake(old.seat); END;"
	"CREATE TEMP TRIGGER enrolled AFTER UPDATE OF revision ON listeners"
	" BEGIN SELECT wake(id) FROM seats WHERE listener = old.id; END";

static void wake(sqlite3_context *context, int count, sqlite3_value **values)
{
	const struct server *server = sqlite3_user_data(context);
	const char *seat = (const char *)sqlite3_value_text(values[count - 1]);
	struct waiter *waiter;

	LIST_FOREACH(waiter, &server->waiters, link) {
		if (seat && !strcmp(waiter->seat, seat))
			pthread_cond_signal(&waiter->wake);
	}
}

int waiters_init(struct server *server)
{
	if (sqlite3_create_function(server->db, "wake", 1, SQLITE_UTF8, server,
				    wake, NULL, NULL))
		return failure_memory();
	return store_script(server->db, triggers);
}

bool waiters_wait(struct server *server, const char *seat,
		  const struct timespec *deadline)
{
	struct waiter waiter = { .seat = seat,
				 .wake = PTHREAD_COND_INITIALIZER };
	int late;

	if (server->stopping)
		return false;
	LIST_INSERT_HEAD(&server->waiters, &waiter, link);
	late = pthread_cond_clockwait(&waiter.wake, &server->lock,
				      CLOCK_MONOTONIC, deadline);
	LIST_REMOVE(&waiter, link);
	pthread_cond_destroy(&waiter.wake);
	return !late;
}

void waiters_dismiss(struct server *server)
{
	struct waiter *waiter;

	pthread_mutex_lock(&server->lock);
	server->stopping = true;
	LIST_FOREACH(waiter, &server->waiters, link) {
		pthread_cond_signal(&waiter->wake);
	}
	pthread_mutex_unlock(&server->lock);
}
