// SPDX-License-Identifier: GPL-2.0-or-later
/* The gate neither clicks nor changes what it lets through. */
#include "bridge/gate.h"
#include "../unit.h"

#define FRAMES (3 * GATE_OPEN)

static void run_in_pieces(u32 *gate, bool open, s32 (*samples)[PINNA_EARS])
{
	for (size_t i = 0; i < FRAMES; i++) {
		samples[i][0] = S32_MAX;
		samples[i][1] = S32_MIN;
	}
	for (size_t i = 0; i < FRAMES; i += 96)
		gate_run(gate, open, samples[i], 96);
	for (size_t i = 1; i < FRAMES; i++)
		assert_true(labs((long)samples[i][0] - samples[i - 1][0]) <=
			    S32_MAX / GATE_OPEN + 1);
}

UNIT_TEST(fades_out_and_in)
{
	s32 samples[FRAMES][PINNA_EARS];
	u32 gate = GATE_OPEN;

	run_in_pieces(&gate, false, samples);
	assert_true(samples[0][0] > S32_MAX / 100 * 99);
	assert_int_equal(samples[GATE_OPEN][0] | samples[FRAMES - 1][1], 0);
	run_in_pieces(&gate, true, samples);
	assert_true(samples[0][0] < S32_MAX / 100);
	assert_true(samples[GATE_OPEN][0] == S32_MAX &&
		    samples[FRAMES - 1][1] == S32_MIN);
}
