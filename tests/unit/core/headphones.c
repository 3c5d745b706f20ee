// SPDX-License-Identifier: GPL-2.0-or-later
/* What setup suggests for a device's name. It has only a cached index to go by. */
#include "base/alloc.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/output.h"
#include "core/front_end.h"
#include "core/headphones.h"
#include "../unit.h"

static char said[512];

static void hear(const char *line)
{
	snprintf(said, sizeof(said), "%s", line);
}

static const char *suggestion(const char *name)
{
	*said = '\0';
	front_end->say = hear;
	headphones_suggest(name);
	return strstr(said, "pinna ") ?: said;
}

UNIT_TEST(a_device_that_matches_gets_its_command)
{
	static const char index[] =
		"- [Sony WH-1000XM5](./a) by x\n- [Sony WH-1000XM5 (ANC off)](./b) by x\n"
		"- [Acme One](./c) by x\n- [Other One](./d) by x\n";
	char *cache __free(scratch) = file_make_scratch();
	char *path __free(free) =
		alloc_printf("%s/pinna/autoeq/%016llx/INDEX.md", cache,
			     (unsigned long long)hash_add(HASH_START, "none",
							  strlen("none")));

	setenv("XDG_CACHE_HOME", cache, 1);
	setenv("PINNA_AUTOEQ_URL", "none", 1);
	assert_string_equal(suggestion("Jo's $(x)"),
			    "pinna headphones --search 'Jo s  (x)'");

	assert_int_equal(file_make_folders(path, 0700), 0);
	assert_int_equal(output_write_file(path, index, strlen(index)), 0);
	assert_string_equal(suggestion("WH-1000XM5"),
			    "pinna headphones 'Sony WH-1000XM5'");
	assert_string_equal(suggestion("LE_WH-1000XM5"),
			    "pinna headphones 'Sony WH-1000XM5'");
	assert_string_equal(suggestion("One"),
			    "pinna headphones --search 'One'");
	assert_string_equal(suggestion("USB Audio"), "");
	for (; strcmp(path, cache) != 0; *strrchr(path, '/') = '\0')
		assert_int_equal(remove(path), 0);
}
