// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/design.h"
#include "../unit.h"

/* A shell ends a folder with a slash, and an empty name is not restored at boot. */
UNIT_TEST(a_short_name_is_never_empty)
{
	static const char *const cases[][2] = {
		{ "heads/mine.sofa", "mine.sofa" },
		{ "heads/room/", "room" },
		{ "room//", "room" },
		{ "/", "/" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct design design = { .name = cases[i][0] };
		char name[PINNA_NAME_BYTES];

		design_short_name(name, sizeof(name), &design);
		assert_string_equal(name, cases[i][1]);
	}
}
