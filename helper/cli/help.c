// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/cmdline.h"
#include "cli/command.h"

#define COMMAND_COLUMNS 13

static const char *const common_design[] = { "layout", "room",	"eq",
					     "gain",   "upmix", "dialogue",
					     "drc",    NULL };

void command_print_help(const struct command *command, enum cmdline_help help)
{
	bool all = help == CMDLINE_HELP_ALL;
	u32 more = 0;

	printf("Usage: pinna %s %s\n\n%s\n", command->name, command->usage,
	       command->description);
	if (command->options->name)
		more += cmdline_print_options("Options", command->options,
					      false,
					      all ? NULL : command->common);
	if (command->designs)
		more += cmdline_print_options("Design options",
					      design_option_table, true,
					      all ? NULL : common_design);
	if (more)
		printf("\npinna %s --help-all shows %u more options.\n",
		       command->name, more);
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
		if (commands[i]->group == group && !commands[i]->step)
			print_summary(commands[i]);
}

static void print_first_steps(void)
{
	const struct command *const *commands;
	size_t count = command_list(&commands);

	printf("\nMost people need only these:\n");
	for (size_t step = 1; step <= count; step++)
		for (size_t i = 0; i < count; i++)
			if (commands[i]->step == step)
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
	print_first_steps();
	for (int group = 0; group < COMMAND_GROUPS; group++)
		print_group(group, headings[group]);
	printf("\npinna COMMAND --help explains one; pinna --version prints the release.\n");
	printf("\nExample:\n  pinna setup\n");
}
