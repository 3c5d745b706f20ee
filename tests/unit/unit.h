/* SPDX-License-Identifier: GPL-2.0-or-later */
/* cmocka, and a main() that runs every UNIT_TEST() of the file in order. */
#ifndef PINNA_UNIT_UNIT_H
#define PINNA_UNIT_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>
#include <stdlib.h>

/* cmocka 2 gave this check its name, and warns of the old one. */
#ifndef assert_uint_in_range
#define assert_uint_in_range assert_in_range
#endif

#define assert_near(value, expected, tolerance) \
	assert_true(fabs((double)(value) - (expected)) <= (tolerance))

static struct CMUnitTest unit_tests[32];
static size_t unit_count;

/* clang-format off */
#define UNIT_TEST_WITH(name, setup, teardown)                                  \
	static void name(void **fixture);                                        \
	__attribute__((__constructor__(100 + __LINE__))) static void add_##name(void) \
	{                                                                      \
		unit_tests[unit_count++] = (struct CMUnitTest)                 \
			cmocka_unit_test_setup_teardown(name, setup, teardown); \
	}                                                                      \
	static void name(void **fixture __attribute__((__unused__)))
#define UNIT_TEST(name) UNIT_TEST_WITH(name, NULL, NULL)
/* clang-format on */

int main(void)
{
	srand48(1);
	return _cmocka_run_group_tests("tests", unit_tests, unit_count, NULL,
				       NULL);
}

#endif
