// SPDX-License-Identifier: GPL-2.0-or-later
/* The commands that change a database. */
#include "cli/command.h"
#include "core/database.h"
#include "match/database.h"

#define REPLACE_OPTION                                  \
	FLAG_OPTION(struct db_args, "replace", replace, \
		    "overwrite a subject who is there with other data")

static const struct option_spec add_options[] = {
	TEXT_OPTION(struct db_args, "hrtf", hrtf, "FILE",
		    "the person's head: a SOFA file or a profile",
		    .required = true),
	TEXT_OPTION(struct db_args, "headphones", headphones, "FILE",
		    "the headphones' response on the same ears",
		    .required = true),
	TEXT_OPTION(struct db_args, "subject", subject, "NAME",
		    "what to call the person; else from the head's file name",
		    .check = database_check_name),
	REPLACE_OPTION,
	{ 0 },
};

static const struct option_spec import_options[] = {
	REPLACE_OPTION,
	{ 0 },
};

static int run_add(const struct invocation *call)
{
	return db_add(call->operand[0], call->args);
}

static int run_import(const struct invocation *call)
{
	const struct db_args *args = call->args;

	return db_import(call->operand[0], call->operand[1], args->replace);
}

static int run_remove(const struct invocation *call)
{
	return db_remove(call->operand[0], call->operand + 1);
}

DEFINE_COMMAND(db_add) = {
	.name = "db add",
	.group = COMMANDS_EARS,
	.summary = "add a person to a database for pinna match",
	.usage = "DB --hrtf FILE --headphones FILE [OPTIONS]",
	.description =
		"Copies someone's head and headphone response into the file DB, which is made if\n"
		"need be. Everyone in it should have worn the same model of headphones.",
	.example =
		"pinna db add ears.db --hrtf s1.sofa --headphones s1-headphones.wav",
	COMMAND_OPTIONS(add_options, struct db_args),
	.min_operands = 1,
	.max_operands = 1,
	.run = run_add,
};

DEFINE_COMMAND(db_import) = {
	.name = "db import",
	.group = COMMANDS_EARS,
	.summary = "add a folder of people, such as HUTUBS",
	.usage = "DB DIR [OPTIONS]",
	.description =
		"Pairs the files in DIR by subject, such as pp2_HRIRs_measured.sofa with\n"
		"pp2_HpIRs.sofa or pp2_headphones.wav, and copies them into the file DB.",
	.example = "pinna db import ears.db hutubs",
	COMMAND_OPTIONS(import_options, struct db_args),
	.min_operands = 2,
	.max_operands = 2,
	.run = run_import,
};

DEFINE_COMMAND(db_remove) = {
	.name = "db remove",
	.group = COMMANDS_EARS,
	.summary = "take people out of a database",
	.usage = "DB NAME...",
	.description =
		"Takes the subjects out of DB; if one is not there, nothing changes.",
	.example = "pinna db remove ears.db pp2",
	COMMAND_OPTIONS(NO_OPTIONS, struct db_args),
	.min_operands = 2,
	.max_operands = INT32_MAX,
	.run = run_remove,
};
