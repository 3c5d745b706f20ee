// SPDX-License-Identifier: GPL-2.0-or-later
/* The sections of the manual page that come from the tables, in roff. */
#include "cli/command.h"

static void put_text(const char *text)
{
	for (const char *at = text; *at; at++) {
		bool opens_line = at == text || at[-1] == '\n';

		if (opens_line && *at == '.')
			fputs("\\&", stdout);
		if (*at == '\\')
			fputs("\\e", stdout);
		else if (*at == '\'')
			fputs("\\(aq", stdout);
		else if (*at == '-')
			fputs("\\-", stdout);
		else
			putchar(*at);
	}
}

/* @before and @after are roff already. */
static void put(const char *before, const char *text, const char *after)
{
	fputs(before, stdout);
	put_text(text);
	fputs(after, stdout);
}

static void put_option(const struct option_spec *spec, bool negatable)
{
	char allowed[256];

	printf(".TP\n");
	if (spec->letter)
		printf("\\fB\\-%c\\fR, ", spec->letter);
	printf("\\fB\\-\\-%s",
	       negatable && option_can_negate(spec) ? "[no\\-]" : "");
	put("", spec->name, "\\fR");
	if (spec->implied)
		put(" [\\fI", spec->argument, "\\fR]");
	else if (spec->argument)
		put(" \\fI", spec->argument, "\\fR");
	put("\n", spec->help, "");
	option_describe_fully(spec, allowed, sizeof(allowed));
	if (*allowed)
		put(" (", allowed, ")");
	putchar('\n');
}

static void put_command(const struct command *command)
{
	put(".SS pinna ", command->name, " ");
	put("", command->usage, "\n");
	put("", command->description, "\n");
	if (command->designs)
		printf("It takes the design options too.\n");
	for (const struct option_spec *spec = command->options; spec->name;
	     spec++)
		put_option(spec, false);
	put(".PP\nExample:\n\\fB", command->example, "\\fR\n");
}

static int run(const struct invocation *call)
{
	const struct command *const *commands;
	size_t count = command_list(&commands);

	(void)call;
	printf(".SH COMMANDS\n");
	for (u32 group = 0; group < COMMAND_GROUPS; group++)
		for (size_t i = 0; i < count; i++)
			if (commands[i]->group == group)
				put_command(commands[i]);
	printf(".SH DESIGN OPTIONS\n");
	for (const struct option_spec *spec = design_option_table; spec->name;
	     spec++)
		put_option(spec, true);
	return 0;
}

DEFINE_COMMAND(manual) = {
	.name = "manual",
	.group = COMMAND_GROUPS, /* in no list */
	.usage = "",
	.description =
		"Prints the commands and options for the manual page. The build uses it.",
	.example = "pinna manual",
	.options = NO_OPTIONS,
	.args_bytes = 1,
	.run = run,
};
