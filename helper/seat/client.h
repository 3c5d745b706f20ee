/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Calls to a pinna-server. Functions return 0 or a negative errno. */
#ifndef PINNA_SEAT_CLIENT_H
#define PINNA_SEAT_CLIENT_H

#include <curl/curl.h>
#include <signal.h>

#include "base/json.h"
#include "seat/protocol.h"

/**
 * struct client_args - where the server is; the environment gives what is NULL
 * @server: its URL
 * @token_file: holds the token, which on a command line anyone could read
 * @ca: the certificate to trust instead of the system's
 */
struct client_args {
	const char *server;
	const char *token_file;
	const char *ca;
};

/**
 * struct client - a connection, which is kept between calls
 * @server: the URL
 * @ca: as in &struct client_args
 * @authorization: the header
 * @stop: if it points to anything, that ends a call once it is set
 * @curl: libcurl's handle
 */
struct client {
	const char *server;
	const char *ca;
	char authorization[256];
	const volatile sig_atomic_t *stop;
	CURL *curl;
};

/**
 * struct call - a request
 * @method: as in HTTP
 * @collection: what follows /v1/
 * @id: one of its members, as the user wrote it; or NULL
 * @rest: what follows that, or NULL
 * @body: its bytes, or NULL
 * @size: how many
 * @json: the body instead, or NULL
 * @known: the entity tag of what the caller has, or NULL
 * @patience_s: how long the server may rightly think
 * @wants_profile: the reply's body is one, where any other is JSON
 */
struct call {
	const char *method;
	const char *collection;
	const char *id;
	const char *rest;
	const void *body;
	size_t size;
	const json_t *json;
	const char *known;
	u32 patience_s;
	bool wants_profile;
};

#define CLIENT_TAG_BYTES 96

/**
 * struct answer - a reply
 * @status: as in HTTP, or 0 if none came
 * @tag: its entity tag, or empty
 * @data: the body
 * @size: of that
 * @json: the body, if it is a JSON object
 */
struct answer {
	long status;
	char tag[CLIENT_TAG_BYTES];
	u8 *data;
	size_t size;
	json_t *json;
};

DEFINE_FREE(answer, struct answer, free(_T.data); json_decref(_T.json))

/* Sets up a zeroed @client; nothing is sent yet. */
int client_open(struct client *client, const struct client_args *args);
DEFINE_FREE(client, struct client, curl_easy_cleanup(_T.curl))

/**
 * client_call() - ask the server
 * @client: open
 * @call: what
 * @answer: zeroed; receives the reply
 *
 * Return: 0 for a status under 400, -EAGAIN if the server is away or in trouble,
 * or another negative errno, with the server's own words if it has any.
 */
int client_call(struct client *client, const struct call *call,
		struct answer *answer);

/* A string in a reply's @object, or "" for anything else. */
static inline const char *answer_text(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

#endif
