/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What answers the API's routes, but for those of tokens.h. */
#ifndef PINNA_SERVER_HANDLERS_H
#define PINNA_SERVER_HANDLERS_H

#include "server/request.h"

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
