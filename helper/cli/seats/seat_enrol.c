// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "cli/terminal.h"
#include "core/seat.h"

static int run(const struct invocation *call)
{
	setlinebuf(stdout);
	terminal_catch_stop(terminal_cancel, false);
	return seat_enrol(call->operand[0], call->args, &call->options);
}

static const struct option_spec options[] = {
	CLIENT_OPTIONS(struct enrol_args),
	TEXT_OPTION(struct enrol_args, "profile", profile, "SOURCE",
		    "take this, and measure nothing"),
	TEXT_OPTION(struct enrol_args, "db", db, "DB",
		    "measure only headphones, and match them"),
	TEXT_OPTION(struct enrol_args, "match", match, "FILE",
		    "match this headphone measurement instead"),
	MEASURE_CALIBRATION_OPTIONS(struct enrol_args),
	MEASURE_LIVE_OPTIONS(struct enrol_args),
	{ 0 },
};

DEFINE_COMMAND(seat_enrol) = {
	.name = "seat enrol",
	.group = COMMANDS_SEATS,
	.summary = "measure a listener, and store their profile on the server",
	.usage = "ID [OPTIONS]",
	.description =
		"Checks the identifier, then measures as pinna measure does, matches, or takes\n"
		"a profile. The listener hears it, and only what they accept is paid and stored.",
	.example = "pinna seat enrol L-0042 --profile mine.pinna --yes",
	COMMAND_OPTIONS(options, struct enrol_args),
	.designs = true,
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
