// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "server/exchange.h"
#include "server/routes.h"
#include "server/tokens.h"
#include "server/vault.h"
#include "server/watchdog.h"

static const size_t max_bytes[] = {
	[BODY_NONE] = 0,
	[BODY_JSON] = SEAT_MAX_JSON_BYTES,
	[BODY_MANIFEST] = SEAT_MAX_MANIFEST_MIB << 20,
	[BODY_PROFILE] = SEAT_MAX_PROFILE_MIB << 20,
};

static int check_size(struct request *request)
{
	const char *length = request_header(request, "Content-Length");
	unsigned long long size = length ? strtoull(length, NULL, 10) : 0;
	size_t limit = max_bytes[request->route->body];

	if (request_header(request, "Transfer-Encoding"))
		return refuse(
			request, MHD_HTTP_LENGTH_REQUIRED,
			"the body has no stated size; send Content-Length");
	if (size > limit)
		return refuse(request, MHD_HTTP_CONTENT_TOO_LARGE,
			      "the body has %llu bytes; the limit here is %zu",
			      size, limit);
	request->size = size;
	return 0;
}

static int make_room(struct request *request)
{
	int err;

	if (request->route->body != BODY_PROFILE) {
		request->body = alloc_array(u8, request->size + 1);
		return request->body ? 0 : -ENOMEM;
	}
	err = secret_random(&request->revision);
	if (err)
		return err;
	request->path = vault_path(request->server, request->revision.text);
	return request->path ? output_open(&request->upload, request->path) :
			       -ENOMEM;
}

/* Only the headers are in, so what is refused here is never read. */
static int admit(struct request *request, const char *method, const char *path)
{
	int err;

	pthread_mutex_lock(&request->server->lock);
	err = route_admit(request, method, path);
	pthread_mutex_unlock(&request->server->lock);
	if (!err)
		err = check_size(request);
	return err ? err : make_room(request);
}

/* No reply can be given in the middle of a body, so a failure waits for its end. */
static bool take(struct request *request, const char *data, size_t size)
{
	if (size > request->size - request->received)
		return false;
	if (request->body) {
		memcpy(request->body + request->received, data, size);
	} else if (!request->trouble &&
		   output_write_all("the upload", request->upload.fd,
				    (const u8 *)data, size)) {
		request->trouble = alloc_printf("%s", failure_message());
		if (!request->trouble)
			return false;
	}
	request->received += size;
	return true;
}

/* The token is checked again, since a body can take long. */
static int handle(struct request *request)
{
	int err;

	if (request->trouble)
		return failure(EIO, "%s", request->trouble);
	watchdog_pause(request->connection);
	pthread_mutex_lock(&request->server->lock);
	err = request->size ? token_check(request) : 0;
	if (!err)
		err = request->route->handle(request);
	pthread_mutex_unlock(&request->server->lock);
	return err;
}

static enum MHD_Result answer(struct request *request, int err)
{
	if (err && reply_error(request))
		return MHD_NO;
	watchdog_allow(request->connection, request->response_bytes);
	return MHD_queue_response(request->connection, request->status,
				  request->response);
}

enum MHD_Result exchange_step(void *server, struct MHD_Connection *connection,
			      const char *path, const char *method,
			      const char *version, const char *data,
			      size_t *size, void **context)
{
	struct request *request = *context;
	size_t arrived = *size;
	int err;

	(void)version;
	*size = 0;
	if (request && request->response)
		return MHD_YES;
	if (request && arrived)
		return take(request, data, arrived) ? MHD_YES : MHD_NO;
	if (request)
		return answer(request, handle(request));

	request = alloc_array(struct request, 1);
	if (!request)
		return MHD_NO;
	*context = request;
	request->server = server;
	request->connection = connection;
	err = admit(request, method, path);
	if (err)
		return answer(request, err);
	watchdog_allow(connection, request->size);
	return MHD_YES;
}

void exchange_end(void *unused, struct MHD_Connection *connection,
		  void **context, enum MHD_RequestTerminationCode code)
{
	(void)unused;
	if (*context)
		request_free(no_free_ptr(*context));
	if (code == MHD_REQUEST_TERMINATED_COMPLETED_OK)
		watchdog_allow(connection, 0);
}
