// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "cli/print/report.h"
#include "cli/terminal.h"
#include "core/match.h"

struct match_args {
	const char *db;
	u32 method;
	struct destination to;
};

static const struct option_spec options[] = {
	TEXT_OPTION(struct match_args, "db", db, "DB",
		    "the database; see pinna db import", .required = true),
	CHOICE_OPTION(struct match_args, "method", method, "METHOD",
		      "predict from all ears, or join the most similar",
		      .choices = match_method_names, .fallback = "regression"),
	DESTINATION_OPTIONS(struct match_args),
	{ 0 },
};

static int check_arguments(const struct invocation *call)
{
	const struct match_args *args = call->args;
	int err = destination_require(&args->to);

	if (err)
		return err;
	if (call->options.map || call->options.sides != SIDES_AUTO)
		return failure(
			EUSAGE,
			"--map and --sides say how to read a source, and match reads none; leave them out");
	if (!args->to.output)
		return 0;
	err = protect_input(args->db, args->to.output);
	return err ? err :
		     protect_sources(call->operand[0], &call->options,
				     args->to.output);
}

static int run(const struct invocation *call)
{
	struct profile profile __free(profile) = { 0 };
	const struct match_args *args = call->args;
	const struct matching matching = { args->db, call->operand[0],
					   args->method };
	int err = check_arguments(call);

	terminal_attach(report_stream(&args->to));
	if (!err)
		err = matching_profile(&profile, &matching, &call->options);
	return err ? err : destination_store(&args->to, &profile);
}

DEFINE_COMMAND(match) = {
	.name = "match",
	.group = COMMANDS_EARS,
	.summary = "build a personal profile from a headphone measurement",
	.usage = "--db DB HEADPHONES [OPTIONS] " DESTINATION_USAGE,
	.description =
		"Estimates your head from HEADPHONES, the response of headphones on your ears,\n"
		"and from people in DB who wore the same model. The profile also inverts that\n"
		"response and adds a room; --raw leaves both out.",
	.example = "pinna match --db ears.db headphones.wav -o mine.pinna",
	COMMAND_OPTIONS(options, struct match_args),
	.designs = true,
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
