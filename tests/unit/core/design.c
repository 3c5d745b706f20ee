// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/job.h"
#include "unit.h"

/* A shell ends a folder with a slash, and an empty name is not restored at boot. */
static void a_short_name_is_never_empty(void **unused)
{
	static const char *const cases[][2] = {
		{ "heads/mine.sofa", "mine.sofa" },
		{ "heads/room/", "room" },
		{ "room//", "room" },
		{ "/", "/" },
	};

	(void)unused;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct job job = { .name = cases[i][0] };
		char name[PINNA_NAME_BYTES];

		job_short_name(name, sizeof(name), &job);
		assert_string_equal(name, cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_short_name_is_never_empty),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
