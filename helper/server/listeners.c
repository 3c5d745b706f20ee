// SPDX-License-Identifier: GPL-2.0-or-later
/* /v1/listeners, but for the upload of a profile. */
#include "base/alloc.h"
#include "server/handlers.h"
#include "server/vault.h"

#define LISTENERS                                                    \
	"SELECT l.id, revision, sha256, bytes, stored, s.id AS seat" \
	" FROM listeners l LEFT JOIN seats s ON s.listener = l.id"

int listener_find(struct request *request, const char *id, json_t **row)
{
	json_t *found __free(json) = NULL;
	int err = store_find(request->server->db, &found,
			     LISTENERS " WHERE l.id = ?1", id);

	if (!err && !found)
		return refuse(
			request, MHD_HTTP_NOT_FOUND,
			"there is no listener '%s'; check the identifier, or have the operator add it",
			id);
	if (row)
		*row = no_free_ptr(found);
	return err;
}

int listener_list(struct request *request)
{
	return reply_rows(request, "listeners", LISTENERS " ORDER BY l.id");
}

/* A station need not know where anyone sits, but must know whether they will pay. */
static int reply_listener(struct request *request, unsigned int status)
{
	json_t *row __free(json) = NULL;
	int err = listener_find(request, request->id, &row);

	if (err)
		return err;
	if (request->role != ROLE_OPERATOR)
		json_object_del(row, "seat");
	if (json_object_set_new(row, "payment",
				json_boolean(request->server->payment.program)))
		return failure_memory();
	return reply_json(request, status, row);
}

int listener_get(struct request *request)
{
	return reply_listener(request, MHD_HTTP_OK);
}

int listener_put(struct request *request)
{
	sqlite3 *db = request->server->db;
	int err = store_add_listener(db, request->id);

	if (err)
		return err;
	return reply_listener(request, sqlite3_changes(db) ? MHD_HTTP_CREATED :
							     MHD_HTTP_OK);
}

int listener_delete(struct request *request)
{
	json_t *row __free(json) = NULL;
	int err = listener_find(request, request->id, &row);

	if (!err)
		err = store_run(request->server->db,
				"DELETE FROM listeners WHERE id = ?1",
				request->id);
	if (err)
		return err;
	vault_delete(request->server, store_text(row, "revision"));
	return reply_empty(request, MHD_HTTP_NO_CONTENT);
}

int listener_get_profile(struct request *request)
{
	json_t *row __free(json) = NULL;
	int err = listener_find(request, request->id, &row);

	if (err)
		return err;
	if (!store_text(row, "revision"))
		return refuse(request, MHD_HTTP_NOT_FOUND,
			      "'%s' has no profile; enrol them first",
			      request->id);
	return reply_profile(request, store_text(row, "revision"));
}
