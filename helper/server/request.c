// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/text.h"
#include "server/request.h"
#include "server/vault.h"

void request_free(struct request *request)
{
	if (request->response)
		MHD_destroy_response(request->response);
	output_release(&request->upload);
	json_decref(request->token);
	free(request->trouble);
	free(request->path);
	free(request->body);
	free(request);
}

const char *request_header(const struct request *request, const char *name)
{
	return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND,
					   name);
}

const char *request_argument(const struct request *request, const char *name)
{
	return MHD_lookup_connection_value(request->connection,
					   MHD_GET_ARGUMENT_KIND, name);
}

int request_check_id(struct request *request, const char *what, const char *id)
{
	char clean[SEAT_MAX_ID_BYTES + 1];

	text_copy_clean(clean, sizeof(clean), id ? id : "");
	if (id && *id && !strcmp(clean, id) && *id != ' ' &&
	    !text_ends_with(id, " "))
		return 0;
	return refuse(
		request, MHD_HTTP_BAD_REQUEST,
		"'%s' cannot name a %s; give 1 to %u bytes of UTF-8, with no control character and no space at either end",
		clean, what, SEAT_MAX_ID_BYTES);
}

int request_json(struct request *request, json_t **object)
{
	json_error_t error;

	*object = json_loadb((const char *)request->body, request->size,
			     JSON_REJECT_DUPLICATES, &error);
	if (json_is_object(*object))
		return 0;
	return refuse(request, MHD_HTTP_BAD_REQUEST,
		      "the body is not a JSON object (%s); send one",
		      *object ? "it is a list" : error.text);
}

static int reply(struct request *request, unsigned int status,
		 struct MHD_Response *response, const char *type)
{
	if (!response)
		return failure_memory();
	if (request->response)
		MHD_destroy_response(request->response);
	request->status = status;
	request->response = response;
	MHD_add_response_header(response, "Cache-Control", "no-store");
	MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
	if (type)
		MHD_add_response_header(response, "Content-Type", type);
	if (status == MHD_HTTP_UNAUTHORIZED)
		MHD_add_response_header(response, "WWW-Authenticate", "Bearer");
	if (status == MHD_HTTP_METHOD_NOT_ALLOWED)
		MHD_add_response_header(response, "Allow", request->methods);
	return 0;
}

int reply_json(struct request *request, unsigned int status,
	       const json_t *value)
{
	char *text __free(free) = json_dumps(value, JSON_COMPACT);

	if (!text)
		return failure_memory();
	request->response_bytes = strlen(text);
	return reply(request, status,
		     MHD_create_response_from_buffer(strlen(text), text,
						     MHD_RESPMEM_MUST_COPY),
		     "application/json");
}

int reply_rows(struct request *request, const char *name, const char *sql)
{
	json_t *rows __free(json) = NULL;
	json_t *object __free(json) = NULL;
	int err = store_query(request->server->db, &rows, sql, NULL);

	if (err)
		return err;
	object = json_pack("{sO}", name, rows);
	return reply_json(request, MHD_HTTP_OK, object);
}

int reply_empty(struct request *request, unsigned int status)
{
	return reply(request, status,
		     MHD_create_response_from_buffer(0, NULL,
						     MHD_RESPMEM_PERSISTENT),
		     NULL);
}

int reply_error(struct request *request)
{
	json_t *object __free(json) =
		json_pack("{ss}", "error", failure_message());

	if (request->status < MHD_HTTP_BAD_REQUEST) {
		request->status = MHD_HTTP_INTERNAL_SERVER_ERROR;
		notice("%s", failure_message());
	}
	return reply_json(request, request->status, object);
}

int reply_profile(struct request *request, const char *revision)
{
	char *path __free(free) = vault_path(request->server, revision);
	int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
	struct MHD_Response *response = NULL;
	struct stat file = { 0 };

	if (fd < 0)
		return failure_errno("the stored profile", "open");
	if (!fstat(fd, &file))
		response = MHD_create_response_from_fd(file.st_size, fd);
	if (!response)
		close(fd);
	request->response_bytes = file.st_size;
	return reply(request, MHD_HTTP_OK, response,
		     "application/octet-stream");
}
