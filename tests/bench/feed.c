// SPDX-License-Identifier: GPL-2.0-or-later
/* The convolver with as many inputs as Ambisonics and microphone arrays have. */
#include <math.h>

#include "rig.h"

#define FEED_TAPS 512

static json_t *measure(u32 inputs, u32 block)
{
	struct rig *rig =
		rig_create(pinna_isa_find(NULL), inputs, FEED_TAPS, block);
	double ns = INFINITY;
	int round;

	for (round = 0; round < BENCH_ROUNDS; round++)
		ns = fmin(ns, rig_time_ns(rig));
	rig_free(rig);
	return json_pack("{si si si sf sf}", "inputs", inputs, "taps",
			 FEED_TAPS, "block", block, "pinna_ns", ns,
			 "core_percent", 100 * ns * 1e-9 * BENCH_RATE);
}

json_t *bench_feed(void)
{
	static const u32 blocks[] = { 64, 128, 256 }, inputs[] = { 16, 56 };
	json_t *rows = json_array();
	size_t i, j;

	for (i = 0; i < ARRAY_SIZE(inputs); i++)
		for (j = 0; j < ARRAY_SIZE(blocks); j++)
			json_array_append_new(rows,
					      measure(inputs[i], blocks[j]));
	return rows;
}
