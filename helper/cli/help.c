// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "cli/command.h"

#define NAME_COLUMNS 20

static void print_option(const struct option_spec *spec, bool negatable)
{
	char name[64] = "", allowed[256];

	if (spec->letter)
		text_append(name, sizeof(name), "-%c, ", spec->letter);
	text_append(name, sizeof(name), "--%s%s %s",
		    negatable && spec->type == OPTION_FLAG ? "[no-]" : "",
		    spec->name, spec->argument ? spec->argument : "");
	printf("  %-*s %s\n", NAME_COLUMNS, name, spec->help);

	option_describe(spec, allowed, sizeof(allowed));
	if (spec->fallback)
		text_append(allowed, sizeof(allowed), "; default %s",
			    spec->fallback);
	if (*allowed)
		printf("  %-*s (%s)\n", NAME_COLUMNS, "", allowed);
}

static void print_table(const char *heading, const struct option_spec *table,
			bool negatable)
{
	printf("\n%s:\n", heading);
	for (; table->name; table++)
		print_option(table, negatable);
}

void command_print_help(const struct command *command)
{
	printf("Usage: pinna %s %s\n\n%s\n", command->name, command->usage,
	       command->description);
	print_table("Options", command->options, false);
	if (command->designs)
		print_table("Design options", design_option_table, true);
	printf("\nExample:\n  %s\n", command->example);
}
