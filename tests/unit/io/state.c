// SPDX-License-Identifier: GPL-2.0-or-later
#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/error.h"
#include "base/output.h"
#include "io/source_file.h"
#include "io/state.h"
#include "../unit.h"

#define DEVICE "hw:CARD=DAC,DEV=1"

static const struct design_options no_options;

static char folder[] = "/tmp/pinna-state-XXXXXX";

static void write_state(const char *card_id, const char *text)
{
	char *path __free(free) = NULL;

	assert_int_equal(state_path(&path, card_id, "state.json"), 0);
	assert_int_equal(output_write_file(path, text, strlen(text)), 0);
	assert_int_equal(chmod(path, 0600), 0);
}

UNIT_TEST(profile_and_route_keep_each_other)
{
	struct profile profile __free(profile) = { 0 };
	struct profile copy __free(profile) = { 0 };
	char *path __free(free) = NULL;
	struct state state;

	assert_int_equal(source_file_read(&profile, NULL, &no_options), 0);
	assert_int_equal(state_save_route("Both", DEVICE, 25), 0);
	assert_int_equal(state_save_profile("Both", &profile, "h", 44100), 0);
	assert_int_equal(state_read(&state, "Both"), 0);
	assert_string_equal(state.route, DEVICE);
	assert_int_equal(state.route_buffer_ms, 25);

	assert_int_equal(state_save_route("Both", NULL, 0), 0);
	assert_int_equal(state_read(&state, "Both"), 0);
	assert_true(state.route_off && !*state.route);
	assert_string_equal(state.profile, "h");
	assert_int_equal(state.rate, 44100);

	assert_int_equal(state_path(&path, "Both", STATE_PROFILE), 0);
	assert_int_equal(source_file_read(&copy, path, &no_options), 0);
	assert_memory_equal(copy.source.samples, profile.source.samples,
			    source_samples(&profile.source.shape) *
				    sizeof(float));
}

UNIT_TEST(damage_is_replaced_but_a_later_version_is_not)
{
	struct state state;

	write_state("Damaged", "{");
	assert_int_equal(state_save_route("Damaged", DEVICE, 25), 0);
	assert_int_equal(state_read(&state, "Damaged"), 0);
	assert_string_equal(state.route, DEVICE);

	write_state("Later", "{\"version\": 2}");
	assert_int_equal(state_save_route("Later", DEVICE, 25), -EPROTO);
	assert_int_equal(state_read(&state, "Later"), -EPROTO);
}

UNIT_TEST(an_id_cannot_leave_the_folder)
{
	assert_int_equal(state_save_route("..", DEVICE, 25), -EINVAL);
	assert_int_equal(state_save_route("a/b", DEVICE, 25), -EINVAL);
}

UNIT_TEST(only_users_follow_xdg)
{
	char *path __free(free) = NULL;

	unsetenv("PINNA_STATE_DIR");
	setenv("XDG_STATE_HOME", "/home/listener/state", 1);
	assert_int_equal(state_folder(&path), 0);
	setenv("PINNA_STATE_DIR", folder, 1);
	assert_string_equal(path, geteuid() ? "/home/listener/state/pinna" :
					      "/var/lib/pinna");
}

static int remove_entry(const char *path, const struct stat *info, int type,
			struct FTW *place)
{
	(void)info, (void)type, (void)place;
	return remove(path);
}

__attribute__((__constructor__)) static void make_folder(void)
{
	if (!mkdtemp(folder))
		exit(EXIT_FAILURE);
	setenv("PINNA_STATE_DIR", folder, 1);
	/* Even so, root must be able to trust what it has written. */
	umask(0);
}

__attribute__((__destructor__)) static void remove_folder(void)
{
	nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}
