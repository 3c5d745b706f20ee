// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "core/load.h"

static const struct option_spec options[] = {
	CARD_OPTION(struct load_request),
	NAME_OPTION(struct load_request, name),
	LISTED_OPTION(
		struct load_request, "rate", rate, "HZ",
		"change the card's rate; no ALSA program may have it open",
		.values = card_rates),
	NO_SAVE_OPTION(struct load_request),
	{ 0 },
};

static int run(const struct invocation *call)
{
	const struct load_request *request = call->args;
	struct card card __free(card) = { 0 };
	int err = card_open(&card, request->card, CARD_WRITE);

	return err ? err :
		     load_profile(&card, call->operand[0], &call->options,
				  request);
}

DEFINE_COMMAND(load) = {
	.name = "load",
	.step = 5,
	.group = COMMANDS_LISTENING,
	.summary = "give the card a filter",
	.usage = "[SOURCE] [OPTIONS]",
	.description =
		"Designs a filter for the card's rate and fades to it, even during play.\n"
		"The profile and the rate are remembered for the next boot.\n" SOURCE_HELP,
	.example = "pinna load my-head.sofa --layout 7.1",
	COMMAND_OPTIONS(options, struct load_request),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
