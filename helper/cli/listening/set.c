// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "cli/print/describe.h"
#include "cli/print/report.h"
#include "core/load.h"
#include "core/running.h"
#include "io/profile/options_json.h"

struct set_args {
	const char *card;
	const char *name;
	bool no_save;
	bool json;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct set_args),
	NAME_OPTION(struct set_args, name),
	NO_SAVE_OPTION(struct set_args),
	JSON_OPTION(struct set_args),
	{ 0 },
};

/* Defaults too: they are in force as much as what was given. */
static json_t *profile_to_json(const struct running *running)
{
	struct design_options all = running->profile.options;

	all.given = ~0ULL;
	return json_pack("{s:s?, s:o, s:o, s:s?}", "name",
			 *running->name ? running->name : NULL, "options",
			 options_to_json(&all), "eq",
			 describe_eq(&running->profile.eq), "headphones",
			 eq_name(&running->profile.headphones));
}

static void print_option(const char *name, const json_t *value)
{
	if (json_is_boolean(value))
		printf("--%s%s\n", json_is_true(value) ? "" : "no-", name);
	else if (json_is_number(value))
		printf("--%s %g\n", name, json_number_value(value));
	else if (json_string_length(value))
		printf("--%s %s\n", name, json_string_value(value));
}

static int print_in_force(const struct card *card, bool as_json)
{
	struct running running __free(running) = { 0 };
	json_t *report __free(json) = NULL;
	int err = running_find(&running, card);
	const char *name;
	json_t *value;

	if (err)
		return err;
	if (!*running.name)
		notice("%s has no filter; these are the defaults",
		       card->device);
	report = profile_to_json(&running);
	if (as_json || !report)
		return report_json(report);
	json_object_foreach(json_object_get(report, "options"), name, value)
		print_option(name, value);
	print_option("headphones", json_object_get(report, "headphones"));
	for (u32 i = 0; i < running.profile.eq.files; i++)
		printf("--eq %s\n", running.profile.eq.name[i]);
	return 0;
}

static int run(const struct invocation *call)
{
	const struct set_args *args = call->args;
	const struct load_request request = { .name = args->name,
					      .no_save = args->no_save,
					      .amends = true };
	bool changes = call->options.given || args->name;
	struct card card __free(card) = { 0 };
	int err;

	if (changes && args->json)
		return failure(
			EUSAGE,
			"--json only prints the options in force; give it without a change");
	if (call->options.map)
		return failure(
			EUSAGE,
			"--map serves the reading of a file; give it to pinna load");
	err = card_open(&card, args->card, changes ? CARD_WRITE : CARD_READ);
	/* Of two changes at once, the second then builds on the first. */
	if (!err)
		err = running_lock(&card);
	if (err)
		return err;
	return changes ? load_profile(&card, NULL, &call->options, &request) :
			 print_in_force(&card, args->json);
}

DEFINE_COMMAND(set) = {
	.name = "set",
	.group = COMMANDS_LISTENING,
	.summary = "change options of the running profile",
	.usage = "[OPTIONS]",
	.description =
		"Designs the running profile again with these options, fades to it, and\n"
		"remembers it for the next boot. With none, prints the options in force.",
	.example = "pinna set --dialogue 6 --drc night",
	COMMAND_OPTIONS(options, struct set_args),
	.designs = true,
	.run = run,
};
