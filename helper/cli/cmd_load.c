// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/file.h"
#include "base/text.h"
#include "card/card.h"
#include "cli/command.h"
#include "cli/job.h"

struct load_args {
	const char *card;
	u32 rate;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct load_args),
	{
		.name = "rate",
		.type = OPTION_LISTED,
		.offset = offsetof(struct load_args, rate),
		.argument = "HZ",
		.help = "change the card's rate; no program may have it open",
		.values = card_rates,
	},
	{ 0 },
};

static int upload(const struct card *card, const struct job *job, u32 rate)
{
	const struct pinna_filter *filter = &job->filter;
	char name[PINNA_NAME_BYTES];
	int err;

	text_copy_clean(name, sizeof(name), file_base_name(job->name));
	err = card_load(card, filter, rate, name);
	if (!err)
		printf("Loaded %s into %s: %s, %u taps at %u Hz\n", name,
		       card->device,
		       layout_name_of_slots(filter->slot, filter->inputs),
		       filter->taps, rate);
	return err;
}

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
	/* A new rate unloads the running filter, so its successor must be ready. */
	if (!err && args->rate)
		err = card_set_rate(&card, args->rate);
	return err ? err : upload(&card, &job, target.rate);
}

DEFINE_COMMAND(load) = {
	.name = "load",
	.group = COMMANDS_LISTENING,
	.summary = "give the card a filter",
	.usage = "[SOURCE] [OPTIONS]",
	.description =
		"Designs a filter for the card's rate and fades to it, even during play.\n" SOURCE_HELP,
	.example = "pinna load my-head.sofa --layout 7.1",
	.options = options,
	.args_bytes = sizeof(struct load_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
