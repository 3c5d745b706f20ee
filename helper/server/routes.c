// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "server/handlers.h"
#include "server/routes.h"
#include "server/tokens.h"

#define STATION (1U << ROLE_STATION)
#define SEAT (1U << ROLE_SEAT)

/* clang-format off */
static const struct route routes[] = {
	{ "GET", "/v1/self", STATION | SEAT, BODY_NONE, token_get_self },
	{ "GET", "/v1/tokens", 0, BODY_NONE, token_list },
	{ "POST", "/v1/tokens", 0, BODY_JSON, token_post },
	{ "DELETE", "/v1/tokens/*", 0, BODY_NONE, token_delete },
	{ "GET", "/v1/listeners", 0, BODY_NONE, listener_list },
	{ "GET", "/v1/listeners/*", STATION, BODY_NONE, listener_get },
	{ "PUT", "/v1/listeners/*", 0, BODY_NONE, listener_put },
	{ "DELETE", "/v1/listeners/*", 0, BODY_NONE, listener_delete },
	{ "GET", "/v1/listeners/*/profile", 0, BODY_NONE, listener_get_profile },
	{ "PUT", "/v1/listeners/*/profile", STATION, BODY_PROFILE, enrolment_put_profile },
	{ "GET", "/v1/seats", 0, BODY_NONE, seat_list },
	{ "GET", "/v1/seats/*", 0, BODY_NONE, seat_get },
	{ "PUT", "/v1/seats/*", 0, BODY_NONE, seat_put },
	{ "DELETE", "/v1/seats/*", 0, BODY_NONE, seat_delete },
	{ "PUT", "/v1/seats/*/occupant", 0, BODY_JSON, seat_put_occupant },
	{ "DELETE", "/v1/seats/*/occupant", 0, BODY_NONE, seat_delete_occupant },
	{ "GET", "/v1/seats/*/profile", SEAT, BODY_NONE, seat_get_profile },
	{ "POST", "/v1/assignments", 0, BODY_MANIFEST, manifest_merge },
	{ "PUT", "/v1/assignments", 0, BODY_MANIFEST, manifest_replace },
};
/* clang-format on */

/* @path is still encoded, so a slash in it is never part of an identifier. */
static bool matches(const char *pattern, const char *path)
{
	for (; *pattern; pattern++) {
		if (*pattern == '*')
			path += strcspn(path, "/");
		else if (*pattern != *path++)
			return false;
	}
	return !*path;
}

static int find_route(struct request *request, const char *method,
		      const char *path)
{
	char *methods = request->methods;

	for (size_t i = 0; i < ARRAY_SIZE(routes); i++) {
		if (!matches(routes[i].pattern, path))
			continue;
		if (!strcmp(routes[i].method, method)) {
			request->route = &routes[i];
			return 0;
		}
		text_append(methods, sizeof(request->methods), "%s%s",
			    *methods ? ", " : "", routes[i].method);
	}
	return refuse(request,
		      *methods ? MHD_HTTP_METHOD_NOT_ALLOWED :
				 MHD_HTTP_NOT_FOUND,
		      "there is no route %.16s %.80s; see the API's manual",
		      method, path);
}

static int decode_id(struct request *request, const char *encoded)
{
	char id[3 * sizeof(request->id) + 1];
	int err;

	snprintf(id, sizeof(id), "%.*s", (int)strcspn(encoded, "/"), encoded);
	/* An encoded NUL would cut it short. */
	if (strstr(id, "%00"))
		*id = '\0';
	MHD_http_unescape(id);
	err = request_check_id(request, "listener or seat", id);
	if (!err)
		text_copy_clean(request->id, sizeof(request->id), id);
	return err;
}

int route_admit(struct request *request, const char *method, const char *path)
{
	int err = token_check(request);
	const char *star;

	if (!err)
		err = find_route(request, method, path);
	if (err)
		return err;
	if (request->role != ROLE_OPERATOR &&
	    !(request->route->roles & 1U << request->role))
		return refuse(request, MHD_HTTP_FORBIDDEN,
			      "a %s's token may not do this; use another",
			      role_names[request->role]);
	star = strchr(request->route->pattern, '*');
	if (!star)
		return 0;
	err = decode_id(request, path + (star - request->route->pattern));
	if (!err && request->role == ROLE_SEAT &&
	    strcmp(request->id, store_text(request->token, "seat")) != 0)
		return refuse(request, MHD_HTTP_FORBIDDEN,
			      "this is another seat's token; use this seat's");
	return err;
}
