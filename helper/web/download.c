// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <curl/curl.h>
#include <strings.h>

#include "base/alloc.h"
#include "web/download.h"

#define STALL_S 15L
#define LEAST_BYTES_PER_S 200L
#define MAX_REDIRECTIONS 5L

DEFINE_FREE(curl, CURL *, curl_easy_cleanup(_T))

static size_t take_body(const char *data, size_t one, size_t size,
			void *context)
{
	struct download *download = context;
	u8 *grown = one * size > download->max_bytes - download->size ?
			    NULL :
			    realloc(download->data, download->size + size + 1);

	if (!grown)
		return 0;
	memcpy(grown + download->size, data, size);
	download->data = grown;
	download->size += size;
	return size;
}

static const char *scheme_of(const char *url)
{
	if (!strncasecmp(url, "https://", strlen("https://")))
		return "https";
	return strncasecmp(url, "http://", strlen("http://")) ? NULL : "http";
}

/* The user's proxy would look for these on its own machine. */
static bool is_local(const char *url)
{
	const char *host = strstr(url, "//") + 2;

	return !strncmp(host, "127.0.0.1", strlen("127.0.0.1")) ||
	       !strncmp(host, "[::1]", strlen("[::1]")) ||
	       !strncasecmp(host, "localhost", strlen("localhost"));
}

static CURLcode perform(CURL *curl, struct download *download, const char *url)
{
	curl_easy_setopt(curl, CURLOPT_URL, url);
	curl_easy_setopt(curl, CURLOPT_USERAGENT, "pinna/" PINNA_RELEASE);
	curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
	curl_easy_setopt(curl, CURLOPT_MAXREDIRS, MAX_REDIRECTIONS);
	curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
	curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, STALL_S);
	curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, LEAST_BYTES_PER_S);
	curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, STALL_S);
	curl_easy_setopt(curl, CURLOPT_MAXFILESIZE_LARGE,
			 (curl_off_t)download->max_bytes);
	curl_easy_setopt(curl, CURLOPT_RESUME_FROM_LARGE,
			 (curl_off_t)download->size);
	curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, take_body);
	curl_easy_setopt(curl, CURLOPT_WRITEDATA, download);
	if (is_local(url))
		curl_easy_setopt(curl, CURLOPT_PROXY, "");
	return curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, scheme_of(url)) ?:
		       curl_easy_perform(curl);
}

static bool is_page(CURL *curl)
{
	const char *type = NULL;

	curl_easy_getinfo(curl, CURLINFO_CONTENT_TYPE, &type);
	return type && strcasestr(type, "html");
}

static int judge(CURL *curl, CURLcode code, const struct download *download,
		 bool resumed)
{
	long status = 0;

	curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
	if (code == CURLE_FILESIZE_EXCEEDED || code == CURLE_WRITE_ERROR)
		return failure(
			EFBIG,
			"the reply is past the limit of %zu KiB; check %s",
			download->max_bytes >> 10, download->variable);
	if (code == CURLE_PARTIAL_FILE || code == CURLE_RECV_ERROR ||
	    code == CURLE_GOT_NOTHING)
		return failure(EIO, "the reply was cut short; try again");
	if (code == CURLE_RANGE_ERROR || status == 416)
		return failure(ESPIPE, "the server cannot resume; try again");
	if (code == CURLE_UNSUPPORTED_PROTOCOL && status / 100 == 3)
		return failure(
			EPERM,
			"redirects to another scheme, which is not followed; check %s",
			download->variable);
	if (code == CURLE_HTTP_RETURNED_ERROR ||
	    (!code && status != 200 && !(resumed && status == 206)))
		return failure(
			status == 404 ? ENOENT : EREMOTEIO,
			"the server answered with error %ld; try again later, or check %s",
			status, download->variable);
	if (code)
		return failure(
			EHOSTUNREACH,
			"cannot be reached: %s; check the network, and %s if it is set",
			curl_easy_strerror(code), download->variable);
	if (is_page(curl))
		return failure(
			EBADMSG,
			"the reply is a web page and not the file; see whether the network wants a login");
	return 0;
}

int download_get(struct download *download, const char *url)
{
	CURL *curl __free(curl) = curl_easy_init();
	bool resumed = download->size;
	int err;

	if (!scheme_of(url))
		return failure(
			EINVAL,
			"%.200s: is no server's URL; begin %s with https:// or http://",
			url, download->variable);
	if (!curl)
		return failure_memory();
	err = judge(curl, perform(curl, download, url), download, resumed);
	return err ? failure_in(url, err) : 0;
}

void download_base_url(char url[DOWNLOAD_URL_BYTES], const char *variable,
		       const char *usual)
{
	const char *chosen = getenv(variable);

	snprintf(url, DOWNLOAD_URL_BYTES, "%s",
		 chosen && *chosen ? chosen : usual);
	for (size_t length = strlen(url); length && url[length - 1] == '/';
	     length--)
		url[length - 1] = '\0';
}

char *download_escape(const char *text, const char *kept)
{
	char *escaped = alloc_array(char, 3 * strlen(text) + 1), *at = escaped;

	for (; escaped && *text; text++)
		if (isalnum((u8)*text) || strchr("-._~", *text) ||
		    strchr(kept, *text))
			*at++ = *text;
		else
			at += snprintf(at, sizeof("%XX"), "%%%02X", (u8)*text);
	return escaped;
}
