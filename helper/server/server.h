/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What all connections share. Each has a thread of its own, so a handler may
 * wait; it runs with the lock held, and lets go of it only for that.
 */
#ifndef PINNA_SERVER_SERVER_H
#define PINNA_SERVER_SERVER_H

#include <pthread.h>
#include <sys/queue.h>

#include "server/payment.h"
#include "server/store.h"

/**
 * struct server - the state
 * @folder: holds the database and the profiles
 * @payment: the operator's command
 * @check_lock: lets one upload be parsed at a time, which bounds the memory
 * @lock: protects all that follows, and the files in @folder
 * @db: the database
 * @waiters: seats that wait for a change
 * @payers: listeners whose payment is under way
 * @stopping: nobody is to wait any longer
 */
struct server {
	const char *folder;
	struct payment payment;
	pthread_mutex_t check_lock;
	pthread_mutex_t lock;
	sqlite3 *db;
	LIST_HEAD(, waiter) waiters;
	LIST_HEAD(, payer) payers;
	bool stopping;
};

#endif
