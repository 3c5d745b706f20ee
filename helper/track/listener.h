/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The UDP sockets of one protocol, and a count of what has come in. */
#ifndef PINNA_TRACK_LISTENER_H
#define PINNA_TRACK_LISTENER_H

#include "base/cleanup.h"
#include "track/follower.h"
#include "track/packet.h"

/* Loopback has an address in IPv4 and one in IPv6. */
#define LISTENER_MAX_SOCKETS 2

/**
 * struct protocol - a kind of packet
 * @name: for the user
 * @option: the one that sets its port, without the dashes
 * @port: the usual one
 * @parse: see packet.h
 */
struct protocol {
	const char *name;
	const char *option;
	u16 port;
	enum packet_verdict (*parse)(struct packet *packet, const u8 *data,
				     size_t size);
};

extern const struct protocol protocol_opentrack, protocol_osc,
	protocol_opentrack_osc;

/**
 * struct listener - one port
 * @protocol: what is spoken there
 * @port: its number
 * @sockets: how many of @fd are open; 0 if it is not listening
 * @fd: they do not block
 * @count: of datagrams, by &enum packet_verdict
 */
struct listener {
	const struct protocol *protocol;
	u16 port;
	u32 sockets;
	int fd[LISTENER_MAX_SOCKETS];
	u64 count[PACKET_VERDICTS];
};

/**
 * listener_open() - start to listen
 * @listener: zeroed; receives the sockets, or none after a failure
 * @protocol: what to expect
 * @address: numeric, or NULL or "localhost" for loopback
 * @port: its number
 *
 * Return: 0, -EADDRINUSE if the port is taken, or another negative errno.
 */
int listener_open(struct listener *listener, const struct protocol *protocol,
		  const char *address, u16 port);

/* Gives @follower what is waiting on @fd, one of the listener's. */
void listener_receive(struct listener *listener, int fd,
		      struct follower *follower, double now_s);

void listener_release(struct listener *listener);

#endif
