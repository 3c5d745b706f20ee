// SPDX-License-Identifier: GPL-2.0-or-later
/* The same bytes as a file of poses and as either kind of packet; no pose is ever NaN. */
#include "fuzz.h"
#include "track/packet.h"
#include "track/pose_file.h"

static void check(struct rotation rotation)
{
	struct pose pose = rotation_to_pose(rotation);

	require(isfinite(pose.yaw_deg + pose.pitch_deg + pose.roll_deg));
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct timeline timeline __free(timeline) = { 0 };
	struct packet opentrack = { 0 }, osc = { 0 };

	if (packet_parse_opentrack(&opentrack, data, size) == PACKET_GOOD)
		check(rotation_from_pose(opentrack.pose));
	if (packet_parse_osc(&osc, data, size) == PACKET_GOOD)
		check(rotation_from_pose(osc.pose));
	if (!pose_file_parse(&timeline, data, size))
		check(timeline_at(&timeline, 1));
	return 0;
}
