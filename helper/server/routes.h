/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The API's table, and who may use each of its rows. */
#ifndef PINNA_SERVER_ROUTES_H
#define PINNA_SERVER_ROUTES_H

#include "server/request.h"

enum body_kind {
	BODY_NONE,
	BODY_JSON,
	BODY_MANIFEST,
	BODY_PROFILE,
};

/**
 * struct route - one thing that can be asked for
 * @method: as in HTTP
 * @pattern: its path, with a star for an identifier
 * @roles: a bit for each that may, besides the operator; a seat only of itself
 * @body: what it takes
 * @handle: runs with the server's lock held, once the body is in
 */
struct route {
	const char *method;
	const char *pattern;
	u32 roles;
	enum body_kind body;
	int (*handle)(struct request *request);
};

/* Finds the caller and the route, and refuses what it must; with the lock held. */
int route_admit(struct request *request, const char *method, const char *path);

#endif
