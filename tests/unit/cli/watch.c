// SPDX-License-Identifier: GPL-2.0-or-later
#include <pty.h>
#include <signal.h>
#include <sys/wait.h>

#include "base/cleanup.h"
#include "cli/print/meters.h"
#include "cli/print/watch.h"
#include "../unit.h"

static const struct pinna_status playing = {
	.flags = PINNA_STATUS_LOADED | PINNA_STATUS_SURROUND |
		 PINNA_STATUS_DRC_LOADED | PINNA_STATUS_DRC_ON,
	.rate = 48000,
	.inputs = 3,
	.slot = { PINNA_SLOT_FL, PINNA_SLOT_FR, PINNA_SLOT_FC },
	.name = "cinema",
	.limiter_gain = 1 << 29,
	.updates = 1,
	.pose = { 30000, -1500, 0 },
	.drc_reduction_cdb = { 1200, 1200 },
	.drc_band = 2,
	.drc_band_hz = { 900, 0 },
	.input_peak = { 1 << 27, 1 << 22 },
	.output_peak = { 1U << 30, 1U << 21 },
};

#define PICTURE_BYTES 65536

static char *draw(u32 columns, u32 rows)
{
	const struct meters_view view = { .title = "hw:Pinna",
					  .columns = columns,
					  .rows = rows,
					  .line_break = "\n" };
	char *text = calloc(1, PICTURE_BYTES);
	FILE *out = fmemopen(text, PICTURE_BYTES, "w");

	meters_draw(out, &playing, &view);
	fclose(out);
	return text;
}

UNIT_TEST(the_picture_shows_the_status)
{
	char *text __free(free) = draw(54, 24);

	assert_string_equal(
		text,
		"hw:Pinna: cinema\n\n"
		"Peaks in dBFS, 60 dB wide\n"
		"FL        0.0 ########################################\n"
		"FR      -30.1 ####################....................\n"
		"FC          - ........................................\n\n"
		"Left     -6.0 ####################################....\n"
		"Right   -60.2 ........................................\n\n"
		"Gain reduction, 24 dB wide\n"
		"DRC      12.0 ####################....................\n"
		"Limiter   6.0 ##########..............................\n\n"
		"DRC     12.0 dB down, by band 2 (900 to 24000 Hz)\n"
		"Pose    yaw +30.0, pitch -1.5, roll +0.0\n"
		"Load    0.0%, 0 xruns, 0 playing\n"
		"q quits");
}

static void check_fit(u32 columns, u32 rows)
{
	char *text __free(free) = draw(columns, rows);
	u32 lines = 0;

	if (columns >= 20 && rows >= 6)
		assert_non_null(strstr(text, "Load"));
	for (char *rest = text; rest; lines++)
		assert_true(strlen(strsep(&rest, "\n")) <= columns);
	assert_true(lines <= rows);
}

UNIT_TEST(it_fits_any_terminal)
{
	for (u32 columns = 0; columns < 100; columns++)
		for (u32 rows = 1; rows < 22; rows++)
			check_fit(columns, rows);
}

static int read_playing(const void *context, struct pinna_status *status)
{
	(void)context;
	*status = playing;
	return 0;
}

static void expect_output(int terminal, const char *wanted)
{
	size_t length = strlen(wanted);
	char last[64] = "";

	while (strcmp(last, wanted) != 0) {
		size_t end = strlen(last);

		if (end == length)
			memmove(last, last + 1, end--);
		assert_int_equal(read(terminal, last + end, 1), 1);
	}
}

static bool echoes(int terminal)
{
	struct termios settings;

	assert_int_equal(tcgetattr(terminal, &settings), 0);
	return settings.c_lflag & ECHO;
}

/* Ends a watch by @key or else by SIGTERM, and returns its wait status. */
static int watch_until(char key)
{
	const struct watch watch = { .title = "hw:Pinna",
				     .interval_ms = 60000,
				     .read = read_playing };
	int terminal __free(close) = -1;
	int status;
	pid_t child;

	fflush(stdout);
	child = forkpty(&terminal, NULL, NULL, NULL);
	if (!child) {
		setenv("TERM", "xterm", 1);
		_exit(-watch_run(&watch));
	}
	expect_output(terminal, "q quits");
	assert_false(echoes(terminal));
	ioctl(terminal, TIOCSWINSZ,
	      &(struct winsize){ .ws_row = 6, .ws_col = 10 });
	expect_output(terminal, "Load    0\033[J");
	if (key)
		assert_int_equal(write(terminal, &key, 1), 1);
	else
		kill(child, SIGTERM);
	expect_output(terminal, "\033[?25h\033[?1049l");
	waitpid(child, &status, 0);
	assert_true(echoes(terminal));
	return status;
}

UNIT_TEST(the_terminal_is_followed_and_put_back)
{
	alarm(60);
	assert_int_equal(watch_until('q'), 0);
	assert_int_equal(watch_until(CINTR), 0);
	assert_int_equal(WTERMSIG(watch_until(0)), SIGTERM);
}
