// SPDX-License-Identifier: GPL-2.0-or-later
/* Rounding the taps of a turned head, which no later check sees as floats. */
#include "signal/quantise.h"
#include "../unit.h"

UNIT_TEST(what_is_no_number_is_silent)
{
	float data[] = { NAN, INFINITY, -INFINITY, 0.5F, 4, -4 };
	const s32 expected[] = { 0, 0, 0, 1 << 29, S32_MAX, -S32_MAX };
	const struct matrix matrix = { .inputs = 1, .taps = 3, .data = data };
	s32 taps[ARRAY_SIZE(data)];

	quantise_taps(taps, &matrix, 30);
	assert_memory_equal(taps, expected, sizeof(taps));
}
