// SPDX-License-Identifier: GPL-2.0-or-later
#include "card/route.h"
#include "cli/command.h"
#include "cli/running.h"
#include "cli/upload.h"

struct load_args {
	const char *card;
	const char *name;
	u32 rate;
	bool no_save;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct load_args),
	NAME_OPTION(struct load_args, name),
	LISTED_OPTION(struct load_args, "rate", rate, "HZ",
		      "change the card's rate; no program may have it open",
		      .values = card_rates),
	NO_SAVE_OPTION(struct load_args),
	{ 0 },
};

static int run(const struct invocation *call)
{
	const struct load_args *args = call->args;
	struct design_target target = { 0 };
	struct card card __free(card) = { 0 };
	struct job job __free(job) = { 0 };
	struct pinna_status status;
	int err = card_open(&card, args->card, CARD_WRITE);

	if (!err)
		err = card_status(&card, &status);
	if (err)
		return err;
	target.rate = args->rate ? args->rate : status.rate;
	err = job_design(&job, call->operand[0], &call->design, &target);
	if (!err && args->name) {
		job.name = args->name;
		err = library_store(&job.profile, args->name);
	}
	if (!err)
		err = running_lock(&card);
	/* A new rate unloads the running filter, so its successor must be ready. */
	if (!err && args->rate)
		err = route_set_rate(&card, args->rate);
	if (!err)
		err = upload_and_keep(&card, &job, target.rate, !args->no_save);
	return err;
}

DEFINE_COMMAND(load) = {
	.name = "load",
	.group = COMMANDS_LISTENING,
	.summary = "give the card a filter",
	.usage = "[SOURCE] [OPTIONS]",
	.description =
		"Designs a filter for the card's rate and fades to it, even during play.\n"
		"The profile and the rate are remembered for the next boot.\n" SOURCE_HELP,
	.example = "pinna load my-head.sofa --layout 7.1",
	.options = options,
	.args_bytes = sizeof(struct load_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
