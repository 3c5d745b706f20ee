// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "core/speaker_test.h"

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
	struct speaker_test test = { 0 };
	int err = speaker_test_of_names(&test, call->operand);

	setlinebuf(stdout);
	if (!err)
		err = card_open(&card, args->card, CARD_READ);
	return err ? err : speaker_test_play(&card, &test);
}

DEFINE_COMMAND(test) = {
	.name = "test",
	.step = 2,
	.group = COMMANDS_LISTENING,
	.summary = "play each speaker in turn",
	.usage = "[SPEAKER...] [OPTIONS]",
	.description =
		"Each speaker of the loaded filter says its name, or hisses if alsa-utils is\n"
		"not installed. SPEAKER is FL, FR, FC, LFE, SL, SR, BL, BR, or one of the\n"
		"heights TFL, TFR, TBL and TBR.",
	.example = "pinna test FL FR",
	COMMAND_OPTIONS(options, struct test_args),
	.max_operands = TEST_SPEAKERS,
	.run = run,
};
