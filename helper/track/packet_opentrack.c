// SPDX-License-Identifier: GPL-2.0-or-later
/* opentrack's "UDP over network": six doubles in the sender's byte order. */
#include "track/packet.h"

enum {
	X_CM,
	Y_CM,
	Z_CM,
	YAW_RIGHT_DEG,
	PITCH_DEG,
	ROLL_LEFT_DEG,
	VALUES
};

enum packet_verdict packet_parse_opentrack(struct packet *packet,
					   const u8 *data, size_t size)
{
	double value[VALUES];

	if (size != sizeof(value))
		return PACKET_MALFORMED;
	memcpy(value, data, sizeof(value));
	for (int i = 0; i < VALUES; i++)
		if (!isfinite(value[i]))
			return PACKET_NOT_FINITE;
	packet->has_pose = true;
	packet->pose = (struct pose){ -value[YAW_RIGHT_DEG], value[PITCH_DEG],
				      -value[ROLL_LEFT_DEG] };
	return PACKET_GOOD;
}
