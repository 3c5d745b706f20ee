// SPDX-License-Identifier: GPL-2.0-or-later
/* pinna on, off and toggle. */
#include "cli/command.h"
#include "cli/print/outputs.h"
#include "core/front_end.h"

struct surround_args {
	const char *card;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct surround_args),
	{ 0 },
};

static int change(const struct invocation *call, struct output_change what)
{
	const struct surround_args *args = call->args;
	struct card card __free(card) = { 0 };
	int err = card_open(&card, args->card, CARD_WRITE);

	front_end->say = NULL;
	if (!err)
		err = choices_change(&card, NULL, &what);
	return err ? err : report_outputs(&card, NULL, false, false);
}

static int run_on(const struct invocation *call)
{
	return change(call, (struct output_change){
				    .virtualise = 1 + VIRTUALISE_ON });
}

static int run_off(const struct invocation *call)
{
	return change(call, (struct output_change){
				    .virtualise = 1 + VIRTUALISE_OFF });
}

static int run_toggle(const struct invocation *call)
{
	return change(call, (struct output_change){ .toggle = true });
}

#define DEFINE_SWITCH(word, what)                                                                        \
	DEFINE_COMMAND(word) = {                                                                         \
		.name = #word,                                                                           \
		.group = COMMANDS_LISTENING,                                                             \
		.summary = (what),                                                                       \
		.usage = "[OPTIONS]",                                                                    \
		.description =                                                                           \
			"The output that is playing remembers it, and keeps its correction either way.", \
		.example = "pinna " #word,                                                               \
		COMMAND_OPTIONS(options, struct surround_args),                                          \
		.run = run_##word,                                                                       \
	}

DEFINE_SWITCH(on, "play surround on this output");
DEFINE_SWITCH(off, "play plain stereo on this output");
DEFINE_SWITCH(toggle, "change between the two, as a keyboard shortcut would");
