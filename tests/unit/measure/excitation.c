// SPDX-License-Identifier: GPL-2.0-or-later
/* The measuring signals, at every length that an MLS can have. */
#include <math.h>

#include "measure/excitation.h"
#include "../unit.h"

/* Only a sequence of maximum length correlates to -1 with its own shifts. */
static void check_mls(u32 rate, double seconds, u32 frames)
{
	const struct excitation_spec spec = { EXCITATION_MLS, rate, seconds, 1,
					      1 };
	struct excitation signal __free(excitation) = { 0 };
	const u32 shifts[] = { 1, 7, frames / 3 };

	assert_int_equal(excitation_make(&signal, &spec), 0);
	assert_int_equal(signal.frames, frames);
	for (size_t i = 0; i < ARRAY_SIZE(shifts); i++) {
		long sum = 0;

		for (u32 at = 0; at < frames; at++)
			sum += (long)(signal.samples[at] *
				      signal.samples[(at + shifts[i]) %
						     frames]);
		assert_int_equal(sum, -1);
	}
}

UNIT_TEST(test_every_mls)
{
	check_mls(EXCITATION_MIN_RATE, EXCITATION_MIN_SECONDS, 2047);
	for (u32 order = 12; order < 22; order++) {
		u32 rate = order < 17 ? 8000 : 96000;

		check_mls(rate, exp2(order) / rate, (1U << order) - 1);
	}
	check_mls(EXCITATION_MAX_RATE, EXCITATION_MAX_SECONDS, (1U << 22) - 1);
}

UNIT_TEST(test_impulcifer_timing)
{
	struct excitation signal __free(excitation) = { 0 };

	assert_int_equal(excitation_make_impulcifer(&signal, 48000), 0);
	assert_int_equal(signal.frames, 295270);
	assert_int_equal(excitation_turn_start(&signal, 1), 295270 + 2 * 96000);
	assert_true(excitation_sample(&signal, 0, 96000 + 50000) ==
		    signal.samples[50000]);
	assert_true(excitation_sample(&signal, 1, 96000 + 50000) == 0);
}
