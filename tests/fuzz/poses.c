// SPDX-License-Identifier: GPL-2.0-or-later
/* The same bytes as a file of poses, and as either kind of packet. */
#include "fuzz.h"
#include "io/pose_file.h"
#include "track/packet.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct timeline timeline __free(timeline) = { 0 };

	packet_parse_opentrack(&(struct packet){ 0 }, data, size);
	packet_parse_osc(&(struct packet){ 0 }, data, size);
	if (!pose_file_parse(&timeline, data, size))
		timeline_at(&timeline, 1);
	return 0;
}
