/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tokens. They are random, so a plain hash is all that needs to be kept. */
#ifndef PINNA_SERVER_TOKENS_H
#define PINNA_SERVER_TOKENS_H

#include "server/request.h"

/* By &enum role; ends with NULL. */
extern const char *const role_names[];

/**
 * token_create() - make a token
 * @db: the database
 * @row: receives its row, with the token itself as "token"
 * @role: one of role_names
 * @seat: for that role, else NULL; it must exist
 * @label: a reminder for the operator, or NULL
 *
 * Return: 0 or a negative errno.
 */
int token_create(sqlite3 *db, json_t **row, const char *role, const char *seat,
		 const char *label);

/* Finds out who the caller is, or refuses; with the lock held. */
int token_check(struct request *request);

int token_get_self(struct request *request);
int token_list(struct request *request);
int token_post(struct request *request);
int token_delete(struct request *request);

#endif
