// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "server/store.h"

#define STORE_BUSY_MS 5000

DEFINE_FREE(statement, sqlite3_stmt *, sqlite3_finalize(_T))

/* With no write-ahead log, what is deleted is overwritten and lingers nowhere. */
static const char settings[] =
	"PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;"
	"PRAGMA synchronous = EXTRA; PRAGMA temp_store = MEMORY";

/* Entry n turns a database of version n into one of version n + 1. */
static const char *const migrations[] = {
	"CREATE TABLE listeners (id TEXT PRIMARY KEY NOT NULL,"
	" revision TEXT UNIQUE, sha256 TEXT, bytes INTEGER, stored TEXT,"
	" payment_key TEXT NOT NULL DEFAULT (lower(hex(randomblob(16)))));"
	"CREATE TABLE seats (id TEXT PRIMARY KEY NOT NULL,"
	" listener TEXT UNIQUE REFERENCES listeners ON DELETE SET NULL);"
	"CREATE TABLE tokens (id INTEGER PRIMARY KEY AUTOINCREMENT,"
	" sha256 TEXT UNIQUE NOT NULL, role TEXT NOT NULL, label TEXT,"
	" seat TEXT REFERENCES seats ON DELETE CASCADE,"
	" created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')));"
	"PRAGMA user_version = 1",
};

static int store_failure(sqlite3 *db)
{
	return failure(EIO, "%s: %s; check the data folder and its disk",
		       STORE_FILE, sqlite3_errmsg(db));
}

int store_script(sqlite3 *db, const char *sql)
{
	return sqlite3_exec(db, sql, NULL, NULL, NULL) ? store_failure(db) : 0;
}

int store_end(sqlite3 *db, int err)
{
	if (!err)
		err = store_script(db, "COMMIT");
	if (err)
		sqlite3_exec(db, "ROLLBACK", NULL, NULL, NULL);
	return err;
}

static json_t *read_column(sqlite3_stmt *statement, int column)
{
	switch (sqlite3_column_type(statement, column)) {
	case SQLITE_NULL:
		return json_null();
	case SQLITE_INTEGER:
		return json_integer(sqlite3_column_int64(statement, column));
	default:
		return json_string(
			(const char *)sqlite3_column_text(statement, column));
	}
}

static json_t *read_row(sqlite3_stmt *statement)
{
	json_t *row __free(json) = json_object();

	for (int i = 0; i < sqlite3_column_count(statement); i++)
		if (json_object_set_new(row, sqlite3_column_name(statement, i),
					read_column(statement, i)))
			return NULL;
	return no_free_ptr(row);
}

int store_query_values(sqlite3 *db, json_t **rows, const char *sql,
		       const char *const *values, int count)
{
	sqlite3_stmt *statement __free(statement) = NULL;
	json_t *list __free(json) = json_array();
	int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);

	count = min_t(int, count, sqlite3_bind_parameter_count(statement));
	for (int i = 0; !code && i < count; i++)
		code = sqlite3_bind_text(statement, i + 1, values[i], -1,
					 SQLITE_STATIC);
	if (code)
		return store_failure(db);
	while ((code = sqlite3_step(statement)) == SQLITE_ROW)
		if (json_array_append_new(list, read_row(statement)))
			return failure_memory();
	if (code != SQLITE_DONE)
		return store_failure(db);
	if (rows)
		*rows = no_free_ptr(list);
	return 0;
}

int store_find_values(sqlite3 *db, json_t **row, const char *sql,
		      const char *const *values, int count)
{
	json_t *rows __free(json) = NULL;
	int err = store_query_values(db, &rows, sql, values, count);

	*row = json_incref(json_array_get(rows, 0));
	return err;
}

static int migrate(sqlite3 *db)
{
	json_t *row __free(json) = NULL;
	int err = store_find(db, &row, "PRAGMA user_version", NULL);
	size_t version =
		json_integer_value(json_object_get(row, "user_version"));

	if (version > ARRAY_SIZE(migrations))
		return failure(
			EPROTO,
			"%s is from a later release (version %zu); upgrade pinna-server",
			STORE_FILE, version);
	while (!err && version < ARRAY_SIZE(migrations))
		err = store_script(db, migrations[version++]);
	return err;
}

/* It never begins with "file:", which SQLite would take for a URI. */
static char *store_path(const char *folder)
{
	return alloc_printf("%s%s/" STORE_FILE, *folder == '/' ? "" : "./",
			    folder);
}

bool store_is_absent(const char *folder)
{
	char *path __free(free) = store_path(folder);
	struct stat file;

	return path && (stat(path, &file) ? errno == ENOENT : !file.st_size);
}

int store_open(sqlite3 **db, const char *folder)
{
	char *path __free(free) = store_path(folder);
	int err;

	if (!path)
		return -ENOMEM;
	if (sqlite3_open(path, db))
		return failure_in(folder, store_failure(*db));
	sqlite3_busy_timeout(*db, STORE_BUSY_MS);
	err = store_script(*db, settings);
	if (!err)
		err = store_script(*db, "BEGIN IMMEDIATE");
	if (!err)
		err = store_end(*db, migrate(*db));
	return err ? failure_in(folder, err) : 0;
}

int store_add_seat(sqlite3 *db, const char *id)
{
	return store_run(db, "INSERT OR IGNORE INTO seats (id) VALUES (?1)",
			 id);
}

int store_add_listener(sqlite3 *db, const char *id)
{
	return store_run(db, "INSERT OR IGNORE INTO listeners (id) VALUES (?1)",
			 id);
}
