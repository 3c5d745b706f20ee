// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "cli/command.h"
#include "cli/job.h"
#include "cli/matching.h"
#include "io/profile_file.h"

struct match_args {
	const char *db;
	u32 method;
	const char *output;
	const char *name;
};

static const struct option_spec options[] = {
	{
		.name = "db",
		.required = true,
		.type = OPTION_TEXT,
		.offset = offsetof(struct match_args, db),
		.argument = "DB",
		.help = "the database; see pinna db import",
	},
	{
		.name = "method",
		.type = OPTION_CHOICE,
		.offset = offsetof(struct match_args, method),
		.argument = "METHOD",
		.help = "predict from all ears, or join the most similar",
		.choices = match_method_names,
		.fallback = "regression",
	},
	{
		.name = "output",
		.letter = 'o',
		.type = OPTION_TEXT,
		.offset = offsetof(struct match_args, output),
		.argument = "FILE",
		.help = "the file to write",
	},
	NAME_OPTION(struct match_args),
	{ 0 },
};

static int check_arguments(const struct invocation *call)
{
	const struct match_args *args = call->args;
	int err;

	if (!args->output && !args->name)
		return failure(
			EUSAGE,
			"--output is missing; give -o PROFILE.pinna or --name NAME");
	if (call->design.map || call->design.sides != SIDES_AUTO)
		return failure(
			EUSAGE,
			"--map and --sides say how to read a source, and match reads none; leave them out");
	if (!args->output)
		return 0;
	err = job_protect_input(args->db, args->output);
	return err ? err :
		     job_protect_sources(call->operand[0], &call->design,
					 args->output);
}

static int store(const struct profile *profile, const struct match_args *args)
{
	int err = args->output ? profile_write(profile, args->output) : 0;

	return err || !args->name ? err : library_store(profile, args->name);
}

static int run(const struct invocation *call)
{
	struct profile profile __free(profile) = { 0 };
	const struct match_args *args = call->args;
	const struct matching matching = { args->db, call->operand[0],
					   args->method };
	bool piped = args->output && !strcmp(args->output, "-");
	int err = check_arguments(call);

	if (!err)
		err = matching_profile(&profile, &matching, &call->design,
				       piped ? stderr : stdout);
	return err ? err : store(&profile, args);
}

DEFINE_COMMAND(match) = {
	.name = "match",
	.group = COMMANDS_EARS,
	.summary = "build a personal profile from a headphone measurement",
	.usage = "--db DB HEADPHONES [OPTIONS] -o PROFILE.pinna|--name NAME",
	.description =
		"Estimates your head from HEADPHONES, the response of headphones on your ears,\n"
		"and from people in DB who wore the same model. The profile also inverts that\n"
		"response and adds a room; --raw leaves both out.",
	.example = "pinna match --db ears.db headphones.wav -o mine.pinna",
	.options = options,
	.args_bytes = sizeof(struct match_args),
	.designs = true,
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
