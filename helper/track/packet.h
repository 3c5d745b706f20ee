/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What head trackers send. The parsers take any bytes, at any alignment. */
#ifndef PINNA_TRACK_PACKET_H
#define PINNA_TRACK_PACKET_H

#include "base/types.h"
#include "design/source/pose.h"

/**
 * enum packet_verdict - what a datagram is; of a bundle's parts, the last here wins
 * @PACKET_UNKNOWN: well formed, but meant for something else
 * @PACKET_GOOD: a pose, a request to recentre, or both
 * @PACKET_NOT_FINITE: it holds an infinity or a NaN
 * @PACKET_MALFORMED: anything else
 * @PACKET_VERDICTS: how many there are
 */
enum packet_verdict {
	PACKET_UNKNOWN,
	PACKET_GOOD,
	PACKET_NOT_FINITE,
	PACKET_MALFORMED,
	PACKET_VERDICTS,
};

/**
 * struct packet - what a good datagram or report says
 * @has_pose: whether @pose is set
 * @recentre: the head now faces the front
 * @pose: finite, and with the signs of &struct pose
 * @drifts: it comes from a gyroscope, which has no fixed front
 * @has_speed: whether @speed is set
 * @speed: the head's angular velocity about its own axes, in degrees a second
 */
struct packet {
	bool has_pose;
	bool recentre;
	struct pose pose;
	bool drifts;
	bool has_speed;
	struct vector speed;
};

/* Both fill in a zeroed @packet, which means nothing unless it is PACKET_GOOD. */
enum packet_verdict packet_parse_opentrack(struct packet *packet,
					   const u8 *data, size_t size);
enum packet_verdict packet_parse_osc(struct packet *packet, const u8 *data,
				     size_t size);

#endif
