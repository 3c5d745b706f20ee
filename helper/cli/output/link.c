// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "cli/terminal.h"
#include "core/setup.h"

struct link_args {
	const char *card;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct link_args),
	{ 0 },
};

static int run(const struct invocation *call)
{
	const struct link_args *args = call->args;

	terminal_catch_stop(terminal_cancel, true);
	return output_link(args->card);
}

DEFINE_COMMAND(link) = {
	.name = "link",
	.group = COMMANDS_OUTPUT,
	.summary = "carry the sound to the output that setup chose",
	.usage = "[OPTIONS]",
	.description =
		"pinna setup starts this and has it started at every login. It runs until it is\n"
		"stopped, and follows the output. Under plain ALSA it only watches the jack.",
	.example = "pinna link &",
	COMMAND_OPTIONS(options, struct link_args),
	.run = run,
};
