/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The server's database. Every value reaches SQLite as a parameter, never within
 * a statement. Functions that return int give 0 or a negative errno.
 */
#ifndef PINNA_SERVER_STORE_H
#define PINNA_SERVER_STORE_H

#include <sqlite3.h>

#include "base/json.h"
#include "base/types.h"

#define STORE_FILE "seats.db"

/* Whether store_open() would begin a new database. */
bool store_is_absent(const char *folder);

/* Opens the database in @folder, and makes it if there is none. */
int store_open(sqlite3 **db, const char *folder);
DEFINE_FREE(store, sqlite3 *, sqlite3_close(_T))

/**
 * store_query_values() - run one statement
 * @db: the database
 * @rows: receives a list with an object for each row, or is NULL
 * @sql: with ?1, ?2 and so on
 * @values: text or NULL for each of those
 * @count: how many; any past the last of those are ignored
 *
 * Return: 0 or a negative errno.
 */
int store_query_values(sqlite3 *db, json_t **rows, const char *sql,
		       const char *const *values, int count);

/* The same, but @row receives only the first, or NULL if there is none. */
int store_find_values(sqlite3 *db, json_t **row, const char *sql,
		      const char *const *values, int count);

#define STORE_VALUES(...)                                            \
	(const char *const[]){ __VA_ARGS__ },                        \
		(int)(sizeof((const char *const[]){ __VA_ARGS__ }) / \
		      sizeof(char *))
#define store_query(db, rows, sql, ...) \
	store_query_values(db, rows, sql, STORE_VALUES(__VA_ARGS__))
#define store_find(db, row, sql, ...) \
	store_find_values(db, row, sql, STORE_VALUES(__VA_ARGS__))
#define store_run(db, sql, ...) store_query(db, NULL, sql, __VA_ARGS__)

/* Runs statements that have no parameters. */
int store_script(sqlite3 *db, const char *sql);

/* Ends a transaction: for good if @err is 0. Returns @err, or why it could not. */
int store_end(sqlite3 *db, int err);

/* A column of @row, or NULL if either is null. */
static inline const char *store_text(const json_t *row, const char *column)
{
	return json_string_value(json_object_get(row, column));
}

/* These enter an identifier, unless it is known. */
int store_add_listener(sqlite3 *db, const char *id);
int store_add_seat(sqlite3 *db, const char *id);

#endif
