// SPDX-License-Identifier: GPL-2.0-or-later
#include "card/route.h"
#include "cli/command.h"
#include "core/setup.h"

static const struct option_spec options[] = {
	CARD_OPTION(struct setup_args),
	TEXT_OPTION(struct setup_args, "output", output, "DEVICE",
		    "where the headphones are; else the present output"),
	INTEGER_OPTION(struct setup_args, "buffer", buffer_ms, "MS",
		       "the buffer on the way there",
		       .min = ROUTE_MIN_BUFFER_MS, .max = ROUTE_MAX_BUFFER_MS),
	FLAG_OPTION(struct setup_args, "no-test", no_test,
		    "do not play the speaker test"),
	FLAG_OPTION(struct setup_args, "undo", undo, "put everything back"),
	{ 0 },
};

/* Root would miss the user's sound server, and take the device away from it. */
static int refuse_sudo(void)
{
	const char *user = getenv("SUDO_USER");

	user = user ? user : getenv("DOAS_USER");
	if (geteuid() || !user || !strcmp(user, "root"))
		return 0;
	return failure(
		EPERM,
		"the sound settings belong to %.80s, not to root; run pinna setup without sudo",
		user);
}

static int run(const struct invocation *call)
{
	const struct setup_args *args = call->args;
	int err;

	if (args->undo && (args->output || args->buffer_ms))
		return failure(
			EUSAGE,
			"--undo takes neither --output nor --buffer; see pinna setup --help");
	err = refuse_sudo();
	if (err)
		return err;
	setlinebuf(stdout);
	return args->undo ? output_undo(args->card) : output_set_up(args);
}

DEFINE_COMMAND(setup) = {
	.name = "setup",
	.step = 1,
	.group = COMMANDS_OUTPUT,
	.summary = "make every program play through the card",
	.usage = "[OPTIONS]",
	.description =
		"Connects the card to the present output of PipeWire, PulseAudio or plain ALSA,\n"
		"makes it the default, also for later logins, and plays each speaker. Run it\n"
		"without sudo. Under a sound server DEVICE is a part of an output's name, or auto\n"
		"for the best one at any time; otherwise it is one that pinna route lists.",
	.example = "pinna setup --output usb",
	COMMAND_OPTIONS(options, struct setup_args),
	.run = run,
};
