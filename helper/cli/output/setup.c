// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/route.h"
#include "cli/command.h"
#include "cli/first_filter.h"
#include "cli/tour.h"
#include "desktop/setup.h"

struct setup_args {
	const char *card;
	const char *output;
	u32 buffer_ms;
	bool no_test;
	bool undo;
};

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

static int set_up(const struct setup_args *args)
{
	struct card card __free(card) = { 0 };
	struct plan plan = { 0 };
	struct tour tour = { 0 };
	int err = card_open(&card, args->card, CARD_WRITE);

	if (!err)
		err = first_filter_load(&card);
	if (!err)
		err = setup_plan(&plan, &card, args->output, args->buffer_ms);
	if (!err)
		err = setup_apply(&plan, &card);
	if (err)
		return err;
	printf("%s now plays through %s to %s\n", plan.system_title,
	       card.device, plan.output_title);
	printf("pinna setup --undo puts everything back\n");
	fflush(stdout);
	if (!args->no_test && tour_play(&card, &tour))
		notice("the speaker test did not play: %s", error_message());
	return 0;
}

/* A module that no longer loads is a likely reason for wanting this. */
static int undo(const char *name)
{
	struct card card __free(card) = { 0 };
	struct record record;
	int err = card_open(&card, name, CARD_WRITE);

	if (err == -ENODEV) {
		card.index = -1;
		snprintf(card.id, sizeof(card.id), "%s",
			 name ? name : PINNA_DRIVER_NAME);
	} else if (err) {
		return err;
	}
	err = record_read(&record, card.id);
	if (!err && *record.system)
		err = setup_undo(&record, &card);
	if (!err)
		puts(*record.system ? "The sound settings are as they were" :
				      "There is nothing to undo");
	return err;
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
	return args->undo ? undo(args->card) : set_up(args);
}

DEFINE_COMMAND(setup) = {
	.name = "setup",
	.group = COMMANDS_OUTPUT,
	.summary = "make every program play through the card",
	.usage = "[OPTIONS]",
	.description =
		"Connects the card to the present output of PipeWire, PulseAudio or plain ALSA,\n"
		"makes it the default, also for later logins, and plays each speaker. Run it\n"
		"without sudo. Under a sound server DEVICE is a part of an output's name;\n"
		"otherwise it is one of those that pinna route lists.",
	.example = "pinna setup --output usb",
	.options = options,
	.args_bytes = sizeof(struct setup_args),
	.run = run,
};
