// SPDX-License-Identifier: GPL-2.0-or-later
/* Rounding the taps of a turned head, which no later check sees as floats. */
#include "design/quantise.h"
#include "unit.h"

static void what_is_no_number_is_silent(void **state)
{
	float data[] = { NAN, INFINITY, -INFINITY, 0.5F, 4, -4 };
	const s32 expected[] = { 0, 0, 0, 1 << 29, S32_MAX, -S32_MAX };
	const struct matrix matrix = { .inputs = 1, .taps = 3, .data = data };
	s32 taps[ARRAY_SIZE(data)];

	(void)state;
	quantise_taps(taps, &matrix, 30);
	assert_memory_equal(taps, expected, sizeof(taps));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(what_is_no_number_is_silent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
