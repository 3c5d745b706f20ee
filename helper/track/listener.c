// SPDX-License-Identifier: GPL-2.0-or-later
#include <netdb.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "track/listener.h"

/* No UDP datagram is longer. */
#define DATAGRAM_BYTES 65536

/* About what a socket holds. A flood must not keep the caller from its work. */
#define MAX_BURST 256

const struct protocol protocol_opentrack = { "opentrack", "opentrack", 4242,
					     packet_parse_opentrack };
const struct protocol protocol_osc = { "OSC", "osc", 9000, packet_parse_osc };
const struct protocol protocol_opentrack_osc = { "opentrack's OSC",
						 "opentrack-osc", 53101,
						 packet_parse_osc };

DEFINE_FREE(addresses, struct addrinfo *, if (_T) freeaddrinfo(_T))

/* Without SO_REUSEADDR, so that no two programs split a tracker's packets. */
static int add_socket(struct listener *listener, const struct addrinfo *address)
{
	int fd = socket(address->ai_family,
			SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return error_from_errno();
	if (bind(fd, address->ai_addr, address->ai_addrlen)) {
		int err = error_from_errno();

		close(fd);
		return err;
	}
	listener->fd[listener->sockets++] = fd;
	return 0;
}

/* A machine may lack one of the two families. */
static int add_sockets(struct listener *listener,
		       const struct addrinfo *address)
{
	int err = -EADDRNOTAVAIL;

	for (; address && listener->sockets < LISTENER_MAX_SOCKETS;
	     address = address->ai_next) {
		err = add_socket(listener, address);
		if (err && err != -EADDRNOTAVAIL && err != -EAFNOSUPPORT)
			return err;
	}
	return listener->sockets ? 0 : err;
}

int listener_open(struct listener *listener, const struct protocol *protocol,
		  const char *address, u16 port)
{
	const struct addrinfo hints = { .ai_flags = AI_NUMERICHOST |
						    AI_NUMERICSERV,
					.ai_socktype = SOCK_DGRAM };
	struct addrinfo *found __free(addresses) = NULL;
	char service[sizeof("65535")];
	int err;

	listener->protocol = protocol;
	listener->port = port;
	if (address && !strcasecmp(address, "localhost"))
		address = NULL;
	snprintf(service, sizeof(service), "%u", port);
	if (getaddrinfo(address, service, &hints, &found))
		return failure(
			EUSAGE,
			"--listen cannot be '%.80s'; give a numeric address, such as 0.0.0.0",
			address ? address : "localhost");
	err = add_sockets(listener, found);
	if (!err)
		return 0;
	listener_release(listener);
	if (err == -EADDRNOTAVAIL || err == -EAFNOSUPPORT)
		return failure(
			-err,
			"%s: not an address of this machine; give --listen one of its own, or 0.0.0.0",
			address ? address : "localhost");
	return failure(
		-err,
		"UDP port %u: cannot listen for %s: %s; choose another with --%s",
		port, protocol->name, strerror(-err), protocol->option);
}

void listener_receive(struct listener *listener, int fd,
		      struct follower *follower, double now_s)
{
	u8 data[DATAGRAM_BYTES];

	for (int i = 0; i < MAX_BURST; i++) {
		ssize_t size = recv(fd, data, sizeof(data), 0);
		struct packet packet = { 0 };
		enum packet_verdict verdict;

		if (size < 0)
			return;
		verdict = listener->protocol->parse(&packet, data, size);
		listener->count[verdict]++;
		if (verdict == PACKET_GOOD && packet.has_pose)
			follower_report(follower, &packet, now_s);
		if (verdict == PACKET_GOOD && packet.recentre)
			follower_recentre(follower, now_s);
	}
}

void listener_release(struct listener *listener)
{
	while (listener->sockets)
		close(listener->fd[--listener->sockets]);
}
