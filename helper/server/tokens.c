// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/alloc.h"
#include "server/tokens.h"

#define SCHEME "Bearer "
#define COLUMNS "id, role, seat, label, created"

const char *const role_names[] = { "operator", "station", "seat", NULL };

/* ROLES if there is no such role. */
static enum role role_of(const char *name)
{
	enum role role = 0;

	while (role < ROLES && (!name || strcmp(name, role_names[role]) != 0))
		role++;
	return role;
}

int token_create(sqlite3 *db, json_t **row, const char *role, const char *seat,
		 const char *label)
{
	struct hex token, hash;
	int err = secret_random(&token);

	if (!err)
		err = secret_hash(&hash, token.text, strlen(token.text));
	if (!err)
		err = store_find(
			db, row,
			"INSERT INTO tokens (sha256, role, seat, label)"
			" VALUES (?1, ?2, ?3, ?4) RETURNING " COLUMNS,
			hash.text, role, seat, label);
	if (!err && json_object_set_new(*row, "token", json_string(token.text)))
		err = failure_memory();
	return err;
}

int token_check(struct request *request)
{
	const char *header = request_header(request, "Authorization");
	struct hex hash;
	int err;

	if (!header || strncasecmp(header, SCHEME, strlen(SCHEME)) != 0)
		return refuse(request, MHD_HTTP_UNAUTHORIZED,
			      "a token is needed; ask the operator for one");
	header += strlen(SCHEME);
	json_decref(no_free_ptr(request->token));
	err = secret_hash(&hash, header, strlen(header));
	if (!err)
		err = store_find(request->server->db, &request->token,
				 "SELECT " COLUMNS
				 " FROM tokens WHERE sha256 = ?1",
				 hash.text);
	if (err)
		return err;
	request->role = role_of(store_text(request->token, "role"));
	if (request->role == ROLES)
		return refuse(
			request, MHD_HTTP_UNAUTHORIZED,
			"the token is wrong or revoked; ask the operator for another");
	return 0;
}

int token_get_self(struct request *request)
{
	return reply_json(request, MHD_HTTP_OK, request->token);
}

int token_list(struct request *request)
{
	return reply_rows(request, "tokens",
			  "SELECT " COLUMNS " FROM tokens ORDER BY id");
}

static int check_wish(struct request *request, const json_t *wish)
{
	enum role role = role_of(store_text(wish, "role"));

	if (role == ROLES)
		return refuse(
			request, MHD_HTTP_BAD_REQUEST,
			"there is no such role; give operator, station or seat");
	if (role == ROLE_SEAT)
		return request_check_id(request, "seat",
					store_text(wish, "seat"));
	if (store_text(wish, "seat"))
		return refuse(request, MHD_HTTP_BAD_REQUEST,
			      "only a seat's token has a seat; leave it out");
	return 0;
}

int token_post(struct request *request)
{
	sqlite3 *db = request->server->db;
	json_t *wish __free(json) = NULL;
	json_t *row __free(json) = NULL;
	int err = request_json(request, &wish);
	const char *seat = store_text(wish, "seat");
	const char *label = store_text(wish, "label");

	if (!err)
		err = check_wish(request, wish);
	if (!err && label)
		err = request_check_id(request, "token", label);
	if (!err && seat)
		err = store_add_seat(db, seat);
	if (!err)
		err = token_create(db, &row, store_text(wish, "role"), seat,
				   label);
	return err ? err : reply_json(request, MHD_HTTP_CREATED, row);
}

int token_delete(struct request *request)
{
	sqlite3 *db = request->server->db;
	int err =
		store_run(db, "DELETE FROM tokens WHERE id = ?1", request->id);

	if (!err && !sqlite3_changes(db))
		return refuse(request, MHD_HTTP_NOT_FOUND,
			      "there is no token '%s'; give a listed number",
			      request->id);
	return err ? err : reply_empty(request, MHD_HTTP_NO_CONTENT);
}
