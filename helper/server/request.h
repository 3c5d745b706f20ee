/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One request, as a handler sees it. A handler replies and returns 0, or returns
 * a negative errno: from refuse() if the fault is the client's, and any other way
 * if it is the server's. Either way the message goes to the client.
 */
#ifndef PINNA_SERVER_REQUEST_H
#define PINNA_SERVER_REQUEST_H

#include <microhttpd.h>

#include "base/error.h"
#include "base/output.h"
#include "seat/protocol.h"
#include "server/secret.h"
#include "server/server.h"

enum role {
	ROLE_OPERATOR,
	ROLE_STATION,
	ROLE_SEAT,
	ROLES,
};

/**
 * struct request - a request
 * @server: whose it is
 * @connection: where it came from
 * @route: what it asks for
 * @id: the listener, seat or token in its path, decoded
 * @token: the caller's row in the table of tokens
 * @role: the caller's
 * @size: of the body
 * @received: how much of that has come
 * @body: unless it is a profile
 * @revision: what a profile will be called
 * @path: and where it will be
 * @upload: holds it until then
 * @trouble: why the body could not be kept, or NULL
 * @methods: those that its path takes, if its own is not among them
 * @status: of the reply, or 0
 * @response: the rest of the reply
 * @response_bytes: its size
 */
struct request {
	struct server *server;
	struct MHD_Connection *connection;
	const struct route *route;
	char id[SEAT_MAX_ID_BYTES + 1];
	json_t *token;
	enum role role;
	size_t size;
	size_t received;
	u8 *body;
	struct hex revision;
	char *path;
	struct output upload;
	char *trouble;
	char methods[32];
	unsigned int status;
	struct MHD_Response *response;
	size_t response_bytes;
};

#define refuse(request, code, ...) \
	((request)->status = (code), failure(EINVAL, __VA_ARGS__))

/* Makes the last error the client's fault, and evaluates to @err. */
#define refuse_as(request, code, err) ((request)->status = (code), (err))

void request_free(struct request *request);

/* These two give NULL for what is absent. */
const char *request_header(const struct request *request, const char *name);
const char *request_argument(const struct request *request, const char *name);

/* Refuses what cannot be an identifier, which @what names; @id may be NULL. */
int request_check_id(struct request *request, const char *what, const char *id);

/* Parses the body, which must be a JSON object. */
int request_json(struct request *request, json_t **object);

/* Borrows @value; NULL stands for a failed allocation. */
int reply_json(struct request *request, unsigned int status,
	       const json_t *value);

/* Replies with an object whose one member, @name, has the rows of @sql. */
int reply_rows(struct request *request, const char *name, const char *sql);

int reply_empty(struct request *request, unsigned int status);

/* Replies with the last error's message. */
int reply_error(struct request *request);

/* Replies with the profile of that revision. */
int reply_profile(struct request *request, const char *revision);

#endif
