// SPDX-License-Identifier: GPL-2.0-or-later
/* /v1/seats. */
#include "base/text.h"
#include "server/handlers.h"
#include "server/tokens.h"
#include "server/waiters.h"

#define SEATS                                          \
	"SELECT s.id, listener, revision FROM seats s" \
	" LEFT JOIN listeners l ON l.id = listener"

/* The entity tag of a seat that has no profile to play. */
#define NO_REVISION "none"

static int seat_find(struct request *request, json_t **row)
{
	int err = store_find(request->server->db, row, SEATS " WHERE s.id = ?1",
			     request->id);

	if (!err && !*row)
		return refuse(
			request, MHD_HTTP_NOT_FOUND,
			"there is no seat '%s'; check the identifier, or make a token for it",
			request->id);
	return err;
}

static int reply_seat(struct request *request, unsigned int status)
{
	json_t *row __free(json) = NULL;
	int err = seat_find(request, &row);

	return err ? err : reply_json(request, status, row);
}

int seat_list(struct request *request)
{
	return reply_rows(request, "seats", SEATS " ORDER BY s.id");
}

int seat_get(struct request *request)
{
	return reply_seat(request, MHD_HTTP_OK);
}

int seat_put(struct request *request)
{
	sqlite3 *db = request->server->db;
	int err = store_add_seat(db, request->id);

	if (err)
		return err;
	return reply_seat(request,
			  sqlite3_changes(db) ? MHD_HTTP_CREATED : MHD_HTTP_OK);
}

static int change_seat(struct request *request, const char *sql)
{
	json_t *row __free(json) = NULL;
	int err = seat_find(request, &row);

	if (!err)
		err = store_run(request->server->db, sql, request->id);
	return err ? err : reply_empty(request, MHD_HTTP_NO_CONTENT);
}

int seat_delete(struct request *request)
{
	return change_seat(request, "DELETE FROM seats WHERE id = ?1");
}

int seat_delete_occupant(struct request *request)
{
	return change_seat(request,
			   "UPDATE seats SET listener = NULL WHERE id = ?1");
}

int seat_give(sqlite3 *db, const char *seat, const char *listener)
{
	int err = store_run(
		db, "UPDATE seats SET listener = NULL WHERE listener = ?1",
		listener);

	if (err)
		return err;
	return store_run(db, "UPDATE seats SET listener = ?2 WHERE id = ?1",
			 seat, listener);
}

int seat_put_occupant(struct request *request)
{
	sqlite3 *db = request->server->db;
	json_t *wish __free(json) = NULL;
	json_t *row __free(json) = NULL;
	int err = request_json(request, &wish);
	const char *listener = store_text(wish, "listener");

	if (!err)
		err = request_check_id(request, "listener", listener);
	if (!err)
		err = seat_find(request, &row);
	if (!err)
		err = listener_find(request, listener, NULL);
	if (!err)
		err = store_script(db, "BEGIN IMMEDIATE");
	if (!err)
		err = store_end(db, seat_give(db, request->id, listener));
	return err ? err : seat_get(request);
}

/* Replies with the profile, with none, or that the seat is up to date. */
static int reply_present(struct request *request)
{
	const char *known = request_header(request, "If-None-Match");
	char tag[sizeof(struct hex) + 2];
	json_t *row __free(json) = NULL;
	int err = seat_find(request, &row);
	const char *revision = store_text(row, "revision");

	if (err)
		return err;
	snprintf(tag, sizeof(tag), "\"%s\"", revision ? revision : NO_REVISION);
	if (known && !strcmp(known, tag))
		err = reply_empty(request, MHD_HTTP_NOT_MODIFIED);
	else if (revision)
		err = reply_profile(request, revision);
	else
		err = reply_empty(request, MHD_HTTP_NO_CONTENT);
	if (!err)
		MHD_add_response_header(request->response, "ETag", tag);
	return err;
}

int seat_get_profile(struct request *request)
{
	const char *wait = request_argument(request, "wait");
	struct timespec deadline;
	double wait_s = 0;
	int err;

	if (wait && (!text_to_number(wait, &wait_s) || wait_s < 0 ||
		     wait_s > SEAT_MAX_WAIT_S))
		return refuse(request, MHD_HTTP_BAD_REQUEST,
			      "wait cannot be '%.20s'; give 0 to %u seconds",
			      wait, SEAT_MAX_WAIT_S);
	clock_gettime(CLOCK_MONOTONIC, &deadline);
	deadline.tv_sec += (time_t)wait_s;
	err = reply_present(request);
	while (!err && request->status == MHD_HTTP_NOT_MODIFIED &&
	       waiters_wait(request->server, request->id, &deadline)) {
		err = token_check(request);
		if (!err)
			err = reply_present(request);
	}
	return err;
}
