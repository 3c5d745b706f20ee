// SPDX-License-Identifier: GPL-2.0-or-later
/* The block of pinna setup, in a home folder of the test's own. */
#include <sys/stat.h>

#include "base/file.h"
#include "base/output.h"
#include "desktop/asoundrc.h"
#include "../unit.h"

#define CARD "Pinna"
#define FILE_NAME ".asoundrc"

static int enter_home(void **folder)
{
	*folder = file_make_scratch();
	if (!*folder || chdir(*folder))
		return -1;
	unsetenv("XDG_CONFIG_HOME");
	return setenv("HOME", *folder, 1);
}

static int leave_home(void **folder)
{
	file_remove_scratch(*folder);
	return chdir("/");
}

UNIT_TEST_WITH(a_link_to_a_missing_file_is_kept, enter_home, leave_home)
{
	struct stat about;
	bool existed;

	assert_int_equal(symlink("dotfile", FILE_NAME), 0);
	assert_int_equal(asoundrc_exists(&existed), 0);
	assert_int_equal(asoundrc_add(CARD), 0);
	assert_int_equal(asoundrc_remove(CARD, existed), 0);
	assert_int_equal(lstat(FILE_NAME, &about), 0);
	assert_true(S_ISLNK(about.st_mode));
	assert_int_equal(stat(FILE_NAME, &about), 0);
	assert_int_equal(about.st_size, 0);
}

UNIT_TEST_WITH(a_block_is_found_without_its_empty_line, enter_home, leave_home)
{
	struct file_view view __free(file_view) = { 0 };

	assert_int_equal(asoundrc_add(CARD), 0);
	assert_int_equal(file_view_open(&view, FILE_NAME), 0);
	assert_int_equal(view.data[0], '\n');
	assert_int_equal(
		output_write_file(FILE_NAME, view.data + 1, view.size - 1), 0);
	assert_int_equal(asoundrc_remove(CARD, false), 0);
	assert_int_equal(access(FILE_NAME, F_OK), -1);
}
