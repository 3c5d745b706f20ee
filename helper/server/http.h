/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The socket, TLS and libmicrohttpd's threads. */
#ifndef PINNA_SERVER_HTTP_H
#define PINNA_SERVER_HTTP_H

#include <microhttpd.h>

#include "server/server.h"

/**
 * struct http_setup - how to listen
 * @address: numeric, and a port; 0 takes any free one
 * @certificate: a PEM file, or NULL for no TLS
 * @key: likewise
 * @insecure: allow plain HTTP beyond loopback
 * @timeout_s: for slow clients
 */
struct http_setup {
	const char *address;
	const char *certificate;
	const char *key;
	bool insecure;
	u32 timeout_s;
};

/**
 * struct http - a listening server
 * @socket: is listening, or 0
 * @url: where
 * @certificate: the text of that file, or NULL
 * @key: likewise
 * @daemon: serves the socket, or NULL
 */
struct http {
	int socket;
	char url[96];
	char *certificate;
	char *key;
	struct MHD_Daemon *daemon;
};

/* Takes the port for a zeroed @http. Both return 0 or a negative errno. */
int http_listen(struct http *http, const struct http_setup *setup);
int http_start(struct http *http, const struct http_setup *setup,
	       struct server *server);

/* Waits for the requests in hand. */
void http_release(struct http *http);
DEFINE_FREE(http, struct http, http_release(&_T))

#endif
