// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "cli/tour.h"

struct test_args {
	const char *card;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct test_args),
	{ 0 },
};

static int run(const struct invocation *call)
{
	const struct test_args *args = call->args;
	struct card card __free(card) = { 0 };
	struct tour tour = { 0 };
	int err = tour_of_names(&tour, call->operand);

	if (!err)
		err = card_open(&card, args->card, CARD_READ);
	return err ? err : tour_play(&card, &tour);
}

DEFINE_COMMAND(test) = {
	.name = "test",
	.group = COMMANDS_LISTENING,
	.summary = "play each speaker in turn",
	.usage = "[SPEAKER...] [OPTIONS]",
	.description =
		"Each speaker of the loaded filter says its name, or hisses if alsa-utils is\n"
		"not installed. SPEAKER is FL, FR, FC, LFE, SL, SR, BL or BR.",
	.example = "pinna test FL FR",
	.options = options,
	.args_bytes = sizeof(struct test_args),
	.max_operands = TOUR_STOPS,
	.run = run,
};
