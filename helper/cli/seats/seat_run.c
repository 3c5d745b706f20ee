// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "cli/terminal.h"
#include "core/seat.h"

struct run_args {
	struct client_args client;
	const char *card;
};

static int run(const struct invocation *call)
{
	const struct run_args *args = call->args;

	/* The seat outlasts whoever reads its messages. */
	signal(SIGPIPE, SIG_IGN);
	setlinebuf(stdout);
	terminal_catch_stop(terminal_cancel, false);
	return seat_play(&args->client, args->card, call->operand[0],
			 &call->options);
}

static const struct option_spec options[] = {
	CLIENT_OPTIONS(struct run_args),
	CARD_OPTION(struct run_args),
	{ 0 },
};

DEFINE_COMMAND(seat_run) = {
	.name = "seat run",
	.group = COMMANDS_SEATS,
	.summary = "play through the ears of whoever has this seat",
	.usage = "[SOURCE] [OPTIONS]",
	.description =
		"Waits for changes, and fades to each occupant's profile. An empty seat plays\n"
		"SOURCE, or the default head. Design options apply to every profile.",
	.example = "pinna seat run --token-file seat.token",
	COMMAND_OPTIONS(options, struct run_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
