// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The server's routes, with no socket: a line each of method, path, If-None-Match and the
 * argument "wait", and then the body. No request is ever the server's own failure.
 */
#include "base/file.h"
#include "fuzz.h"
#include "server/routes.h"
#include "server/tokens.h"

static struct server server = { .stopping = true };
static char authorization[128];
static const char *known, *wait_s;

/* Takes the place of libmicrohttpd's. */
const char *MHD_lookup_connection_value(struct MHD_Connection *connection,
					enum MHD_ValueKind kind,
					const char *key)
{
	const char *value = kind == MHD_GET_ARGUMENT_KIND ? wait_s : known;

	(void)connection;
	if (!strcmp(key, "Authorization"))
		return authorization;
	return value && *value ? value : NULL;
}

/* The database stays open after its file has gone. */
static void start(void)
{
	char *folder __free(scratch) = file_make_scratch();
	json_t *row __free(json) = NULL;

	server.folder = strdup(folder);
	require(!store_open(&server.db, folder));
	require(!store_script(
		server.db,
		"PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF"));
	require(!token_create(server.db, &row, "operator", NULL, NULL));
	snprintf(authorization, sizeof(authorization), "Bearer %s",
		 store_text(row, "token"));
	require(!store_script(
		server.db, "CREATE TEMP TABLE first AS SELECT * FROM tokens"));
}

/* Each input meets one operator, one listener and one seat. */
static void reset(void)
{
	require(!store_script(
		server.db,
		"DELETE FROM tokens; DELETE FROM seats; DELETE FROM listeners;"
		"INSERT INTO tokens SELECT * FROM first;"
		"INSERT INTO listeners (id) VALUES ('a')"));
	require(!store_add_seat(server.db, "1"));
}

static void serve(struct request *request, char *text, size_t size)
{
	char *rest = text;
	const char *method = strsep(&rest, "\n"), *path = strsep(&rest, "\n");
	int err;

	known = strsep(&rest, "\n");
	wait_s = strsep(&rest, "\n");
	if (!rest)
		return;
	request->size = size - (size_t)(rest - text);
	request->body = memcpy(malloc(request->size + 1), rest, request->size);
	err = route_admit(request, method, path);
	/* Profiles and manifests have targets of their own. */
	if (!err && request->route->body > BODY_JSON)
		return;
	if (err || request->route->handle(request))
		require(!reply_error(request) &&
			request->status != MHD_HTTP_INTERNAL_SERVER_ERROR);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	char *text __free(free) = memcpy(calloc(size + 1, 1), data, size);
	struct request *request = calloc(1, sizeof(*request));

	if (!server.db)
		start();
	request->server = &server;
	reset();
	serve(request, text, size);
	request_free(request);
	return 0;
}
