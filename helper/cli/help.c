// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "cli/command.h"

#define COMMAND_COLUMNS 10
#define NAME_COLUMNS 20
#define LINE_COLUMNS 80

/* In brackets, on as many lines as it takes. */
static void print_allowed(const char *text)
{
	const int room = LINE_COLUMNS - NAME_COLUMNS - (int)strlen("   ()");

	for (char lead = '('; *text; lead = ' ') {
		int length = (int)strlen(text);

		while (length > room || (text[length] && text[length] != ' '))
			length--;
		printf("  %-*s %c%.*s%s\n", NAME_COLUMNS, "", lead, length,
		       text, text[length] ? "" : ")");
		text += length + !!text[length];
	}
}

static void print_option(const struct option_spec *spec, bool negatable)
{
	char name[64] = "", allowed[256];

	if (spec->letter)
		text_append(name, sizeof(name), "-%c, ", spec->letter);
	text_append(name, sizeof(name), "--%s%s",
		    negatable && command_can_negate(spec) ? "[no-]" : "",
		    spec->name);
	if (spec->argument)
		text_append(name, sizeof(name), spec->implied ? " [%s]" : " %s",
			    spec->argument);
	if (strlen(name) > NAME_COLUMNS) {
		printf("  %s\n", name);
		*name = '\0';
	}
	printf("  %-*s %s\n", NAME_COLUMNS, name, spec->help);

	option_describe(spec, allowed, sizeof(allowed));
	if (spec->fallback)
		text_append(allowed, sizeof(allowed), "; default %s",
			    spec->fallback);
	if (spec->implied)
		text_append(allowed, sizeof(allowed), ", or %s; alone, %s",
			    OPTION_OFF, spec->implied);
	print_allowed(allowed);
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
	if (command->options->name)
		print_table("Options", command->options, false);
	if (command->designs)
		print_table("Design options", design_option_table, true);
	printf("\nExample:\n  %s\n", command->example);
}

static void print_summary(const struct command *command)
{
	int columns = max_t(int, COMMAND_COLUMNS, strlen(command->name) + 1);

	printf("  %-*s %s\n", columns, command->name, command->summary);
}

void command_print_family(const char *family)
{
	const struct command *const *commands;
	size_t count = command_list(&commands);

	printf("Usage: pinna %s COMMAND [ARGUMENTS]\n\n", family);
	for (size_t i = 0; i < count; i++)
		if (command_member(commands[i], family))
			print_summary(commands[i]);
	printf("\npinna %s COMMAND --help explains one.\n", family);
}

static void print_group(enum command_group group, const char *heading)
{
	const struct command *const *commands;
	size_t count = command_list(&commands);

	printf("\n%s:\n", heading);
	for (size_t i = 0; i < count; i++)
		if (commands[i]->group == group)
			print_summary(commands[i]);
}

void command_print_overview(void)
{
	static const char *const headings[COMMAND_GROUPS] = {
		[COMMANDS_LISTENING] = "Listening",
		[COMMANDS_OUTPUT] = "Where the sound goes",
		[COMMANDS_EARS] = "Your own ears",
		[COMMANDS_FILES] = "Files",
		[COMMANDS_SEATS] = "Shared seats",
	};

	printf("Usage: pinna COMMAND [ARGUMENTS]\n\n");
	printf("Surround sound on headphones, through the Pinna sound card.\n");
	for (int group = 0; group < COMMAND_GROUPS; group++)
		print_group(group, headings[group]);
	printf("\npinna COMMAND --help explains one; pinna --version prints the release.\n");
	printf("\nExample:\n  pinna setup\n");
}
