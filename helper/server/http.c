// SPDX-License-Identifier: GPL-2.0-or-later
#include <netdb.h>
#include <netinet/in.h>
#include <sys/resource.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "seat/protocol.h"
#include "server/exchange.h"
#include "server/http.h"
#include "server/watchdog.h"

#define MAX_CONNECTIONS 2000U
#define STACK_BYTES ((size_t)512 << 10)
#define MAX_PEM_MIB 1
#define MAX_PORT 65535

DEFINE_FREE(addrinfo, struct addrinfo *, if (_T) freeaddrinfo(_T))

static int parse_address(struct addrinfo **found, const char *text)
{
	const struct addrinfo hints = {
		.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV,
		.ai_socktype = SOCK_STREAM,
	};
	const char *colon = strrchr(text, ':');
	int brackets = *text == '[';
	char host[64];
	double port;

	if (colon && (!brackets || colon[-1] == ']') &&
	    text_to_number(colon + 1, &port) && port <= MAX_PORT) {
		snprintf(host, sizeof(host), "%.*s",
			 (int)(colon - text) - 2 * brackets, text + brackets);
		if (!getaddrinfo(host, colon + 1, &hints, found))
			return 0;
	}
	return failure(
		EUSAGE,
		"--listen cannot be '%.80s'; give a numeric address and a port, as in " SEAT_DEFAULT_ADDRESS,
		text);
}

static bool is_loopback(const struct addrinfo *address)
{
	const struct sockaddr_in6 *six = (const void *)address->ai_addr;
	const struct sockaddr_in *four = (const void *)address->ai_addr;

	if (address->ai_family == AF_INET6)
		return IN6_IS_ADDR_LOOPBACK(&six->sin6_addr);
	return ntohl(four->sin_addr.s_addr) >> IN_CLASSA_NSHIFT ==
	       IN_LOOPBACKNET;
}

static int read_pem(char **text, const char *path)
{
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	if (view.size > MAX_PEM_MIB << 20)
		return failure(
			EFBIG,
			"%s: past the limit of %d MiB; check that it is a PEM file",
			path, MAX_PEM_MIB);
	*text = alloc_printf("%.*s", (int)view.size, (const char *)view.data);
	return *text ? 0 : -ENOMEM;
}

static int read_credentials(struct http *http, const struct http_setup *setup)
{
	int err;

	if (!setup->certificate != !setup->key)
		return failure(EUSAGE,
			       "TLS needs both --cert and --key; give both");
	if (!setup->key)
		return 0;
	err = read_pem(&http->certificate, setup->certificate);
	return err ? err : read_pem(&http->key, setup->key);
}

static int open_socket(struct http *http, struct addrinfo *address,
		       const char *text)
{
	char port[8] = "";
	int yes = 1;

	http->socket = socket(address->ai_family,
			      SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (http->socket < 0 ||
	    setsockopt(http->socket, SOL_SOCKET, SO_REUSEADDR, &yes,
		       sizeof(yes)) ||
	    bind(http->socket, address->ai_addr, address->ai_addrlen) ||
	    listen(http->socket, SOMAXCONN) ||
	    getsockname(http->socket, address->ai_addr, &address->ai_addrlen))
		return failure(errno,
			       "%s: cannot listen: %s; give another --listen",
			       text, strerror(errno));
	getnameinfo(address->ai_addr, address->ai_addrlen, NULL, 0, port,
		    sizeof(port), NI_NUMERICSERV);
	snprintf(http->url, sizeof(http->url), "http%s://%.*s:%s",
		 http->key ? "s" : "", (int)(strrchr(text, ':') - text), text,
		 port);
	return 0;
}

int http_listen(struct http *http, const struct http_setup *setup)
{
	struct addrinfo *address __free(addrinfo) = NULL;
	int err = parse_address(&address, setup->address);

	if (!err)
		err = read_credentials(http, setup);
	if (err)
		return err;
	if (!http->key && !setup->insecure && !is_loopback(address))
		return failure(
			EUSAGE,
			"tokens and profiles would cross the network in the clear; give --cert and --key, or --insecure");
	return open_socket(http, address, setup->address);
}

/* The routes decode a path themselves, after they have cut it at its slashes. */
static size_t leave_encoded(void *unused, struct MHD_Connection *connection,
			    char *text)
{
	(void)unused;
	(void)connection;
	return strlen(text);
}

/* A connection may hold a profile's file as well as its socket. */
static void raise_file_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit))
		return;
	limit.rlim_cur = min_t(rlim_t, limit.rlim_max, 4 * MAX_CONNECTIONS);
	setrlimit(RLIMIT_NOFILE, &limit);
}

int http_start(struct http *http, const struct http_setup *setup,
	       struct server *server)
{
	unsigned int flags = MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
			     MHD_USE_THREAD_PER_CONNECTION |
			     (http->key ? MHD_USE_TLS : 0);
	struct MHD_OptionItem tls[] = {
		{ http->key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0,
		  http->key },
		{ MHD_OPTION_HTTPS_MEM_CERT, 0, http->certificate },
		{ MHD_OPTION_END, 0, NULL },
	};

	raise_file_limit();
	/* clang-format off */
	http->daemon = MHD_start_daemon(
		flags, 0, NULL, NULL, exchange_step, server,
		MHD_OPTION_LISTEN_SOCKET, http->socket,
		MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS,
		MHD_OPTION_THREAD_STACK_SIZE, STACK_BYTES,
		MHD_OPTION_NOTIFY_CONNECTION, watchdog_notify, &setup->timeout_s,
		MHD_OPTION_NOTIFY_COMPLETED, exchange_end, NULL,
		MHD_OPTION_UNESCAPE_CALLBACK, leave_encoded, NULL,
		MHD_OPTION_ARRAY, tls,
		MHD_OPTION_END);
	/* clang-format on */
	http->socket = 0;
	if (http->daemon)
		return 0;
	if (!http->key)
		return failure(
			EIO,
			"libmicrohttpd did not start; check the limits on threads and files");
	return failure(
		EINVAL,
		"%s, %s: TLS refuses them; give a certificate and its key in PEM, with no passphrase",
		setup->certificate, setup->key);
}

void http_release(struct http *http)
{
	if (http->daemon)
		MHD_stop_daemon(http->daemon);
	if (http->socket > 0)
		close(http->socket);
	free(http->certificate);
	free(http->key);
}
