// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "io/text/file.h"
#include "seat/client.h"

#define MAX_TOKEN_BYTES 200
#define MAX_ANSWER_BYTES ((size_t)SEAT_MAX_PROFILE_MIB << 20)
#define STALL_S 15L

DEFINE_FREE(slist, struct curl_slist *, curl_slist_free_all(_T))
DEFINE_FREE(curl_text, char *, curl_free(_T))

static const char *or_variable(const char *given, const char *name)
{
	const char *value = given ? given : getenv(name);

	return value && *value ? value : NULL;
}

/* It goes into a header, so nothing but letters and digits will do. */
static int set_token(struct client *client, const char *token, const char *from)
{
	size_t length = 0;

	while (isalnum((unsigned char)token[length]))
		length++;
	if (!length || token[length] || length > MAX_TOKEN_BYTES)
		return failure(
			EINVAL,
			"%s: is not a token; it should hold only what pinna seat token printed",
			from);
	snprintf(client->authorization, sizeof(client->authorization),
		 "Authorization: Bearer %s", token);
	return 0;
}

static int read_token(struct client *client, const char *path)
{
	struct file_view view __free(file_view) = { 0 };
	struct text_file text __free(text_file) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	err = text_file_decode(&text, view.data, view.size, 1);
	if (err)
		return failure_in(path, err);
	return set_token(client, text.count == 1 ? text.line[0].text : "",
			 path);
}

int client_open(struct client *client, const struct client_args *args)
{
	const char *token = or_variable(NULL, "PINNA_TOKEN");

	client->ca = or_variable(args->ca, "PINNA_CA");
	client->server = or_variable(args->server, "PINNA_SERVER");
	if (!client->server)
		client->server = "http://" SEAT_DEFAULT_ADDRESS;
	if (strncasecmp(client->server, "http://", strlen("http://")) != 0 &&
	    strncasecmp(client->server, "https://", strlen("https://")) != 0)
		return failure(
			args->server ? EUSAGE : EINVAL,
			"'%.80s' is not a server's URL; begin it with https:// or http://",
			client->server);
	client->curl = curl_easy_init();
	if (!client->curl)
		return failure_memory();
	if (args->token_file)
		return read_token(client, args->token_file);
	if (!token)
		return failure(
			ENOKEY,
			"the server needs a token; give --token-file, or set PINNA_TOKEN");
	return set_token(client, token, "PINNA_TOKEN");
}

static char *make_url(const struct client *client, const struct call *call)
{
	char *id __free(curl_text) =
		curl_easy_escape(client->curl, call->id ? call->id : "", 0);
	int length = (int)strlen(client->server);

	if (client->server[length - 1] == '/')
		length--;
	return id ? alloc_printf("%.*s/v1/%s%s%s%s", length, client->server,
				 call->collection, call->id ? "/" : "", id,
				 call->rest ? call->rest : "") :
		    NULL;
}

static bool add_header(struct curl_slist **headers, const char *line)
{
	struct curl_slist *longer = curl_slist_append(*headers, line);

	if (longer)
		*headers = longer;
	return longer;
}

static bool make_headers(struct curl_slist **headers,
			 const struct client *client, const struct call *call)
{
	char known[CLIENT_TAG_BYTES + 32];

	snprintf(known, sizeof(known), "If-None-Match: %s",
		 call->known ? call->known : "");
	return add_header(headers, client->authorization) &&
	       add_header(headers, call->json ?
					   "Content-Type: application/json" :
					   "Content-Type:") &&
	       (!call->known || add_header(headers, known));
}

static size_t take_body(const char *data, size_t one, size_t size,
			void *context)
{
	struct answer *answer = context;
	u8 *grown;

	if (one * size > MAX_ANSWER_BYTES - answer->size)
		return 0;
	grown = realloc(answer->data, answer->size + size + 1);
	if (!grown)
		return 0;
	memcpy(grown + answer->size, data, size);
	answer->data = grown;
	answer->size += size;
	return size;
}

static int should_stop(void *context, curl_off_t a, curl_off_t b, curl_off_t c,
		       curl_off_t d)
{
	const struct client *client = context;

	(void)a, (void)b, (void)c, (void)d;
	return client->stop && *client->stop;
}

/* No proxy and no redirection: the token goes to the server that was named. */
static void set_habits(struct client *client, const struct call *call)
{
	CURL *curl = client->curl;

	curl_easy_reset(curl);
	curl_easy_setopt(curl, CURLOPT_PROXY, "");
	curl_easy_setopt(curl, CURLOPT_PATH_AS_IS, 1L);
	curl_easy_setopt(curl, CURLOPT_USERAGENT, "pinna/" PINNA_RELEASE);
	curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, STALL_S);
	curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
	curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME,
			 STALL_S + call->patience_s);
	curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, take_body);
	curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, should_stop);
	curl_easy_setopt(curl, CURLOPT_XFERINFODATA, client);
	curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
	if (client->ca) {
		curl_easy_setopt(curl, CURLOPT_CAINFO, client->ca);
		curl_easy_setopt(curl, CURLOPT_CAPATH, NULL);
	}
}

static int transport_failure(const struct client *client, CURLcode code)
{
	if (code == CURLE_PEER_FAILED_VERIFICATION ||
	    code == CURLE_SSL_CACERT_BADFILE)
		return failure(
			EKEYREJECTED,
			"%s: its certificate is not trusted (%s); give --ca, and use the name in the certificate",
			client->server, curl_easy_strerror(code));
	return failure(code == CURLE_URL_MALFORMAT ? EINVAL : EAGAIN,
		       "%s: %s; check --server, and that pinna-server runs",
		       client->server, curl_easy_strerror(code));
}

/* Any web server may answer 200, which must not pass for the work being done. */
static bool is_success(const struct call *call, const struct answer *answer)
{
	if (answer->status == 204 || answer->status == 304)
		return true;
	return answer->status / 100 == 2 &&
	       (answer->json || call->wants_profile);
}

static int read_answer(const struct client *client, const struct call *call,
		       struct answer *answer)
{
	struct curl_header *tag;
	int code;

	curl_easy_getinfo(client->curl, CURLINFO_RESPONSE_CODE,
			  &answer->status);
	if (!curl_easy_header(client->curl, "ETag", 0, CURLH_HEADER, -1, &tag))
		snprintf(answer->tag, sizeof(answer->tag), "%s", tag->value);
	if (answer->size && *answer->data == '{')
		answer->json = json_loadb((const char *)answer->data,
					  answer->size, 0, NULL);
	if (is_success(call, answer))
		return 0;
	code = answer->status >= 500 ? EAGAIN : EREMOTEIO;
	if (*answer_text(answer->json, "error"))
		return failure(code, "%s: %s", client->server,
			       answer_text(answer->json, "error"));
	return failure(code,
		       "%s: answered %ld; check that it is a pinna-server",
		       client->server, answer->status);
}

int client_call(struct client *client, const struct call *call,
		struct answer *answer)
{
	char *text __free(free) = json_dumps(call->json, JSON_COMPACT);
	char *url __free(free) = make_url(client, call);
	struct curl_slist *headers __free(slist) = NULL;
	const void *body = text ? text : call->body;
	CURL *curl = client->curl;
	CURLcode code;

	if (!url || !make_headers(&headers, client, call))
		return failure_memory();
	set_habits(client, call);
	curl_easy_setopt(curl, CURLOPT_URL, url);
	curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, call->method);
	curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
	curl_easy_setopt(curl, CURLOPT_WRITEDATA, answer);
	if (body) {
		curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body);
		curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE,
				 (curl_off_t)(text ? strlen(text) :
						     call->size));
	}
	code = curl_easy_perform(curl);
	return code ? transport_failure(client, code) :
		      read_answer(client, call, answer);
}
