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

/* These enter an identifier, unless it is known. */
int listener_add(sqlite3 *db, const char *id);
int seat_add(sqlite3 *db, const char *id);

/* listeners.c; the first refuses an unknown one, and @row may be NULL. */
int listener_find(struct request *request, const char *id, json_t **row);
int listener_list(struct request *request);
int listener_get(struct request *request);
int listener_put(struct request *request);
int listener_delete(struct request *request);
int listener_get_profile(struct request *request);

/* enrolment.c */
int enrolment_put_profile(struct request *request);

/* seats.c; the first takes @listener, or NULL for nobody, from any other seat. */
int seat_give(sqlite3 *db, const char *seat, const char *listener);
int seat_list(struct request *request);
int seat_get(struct request *request);
int seat_put(struct request *request);
int seat_delete(struct request *request);
int seat_put_occupant(struct request *request);
int seat_delete_occupant(struct request *request);
int seat_get_profile(struct request *request);

/* manifest.c */
int manifest_merge(struct request *request);
int manifest_replace(struct request *request);

#endif
