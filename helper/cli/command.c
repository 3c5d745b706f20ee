// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "base/alloc.h"
#include "base/cmdline.h"
#include "cli/command.h"

/* The linker marks both ends of the section that DEFINE_COMMAND() fills. */
extern const struct command *first_entry[] __asm__("__start_commands");
extern const struct command *end_of_entries[] __asm__("__stop_commands");

static int by_name(const void *one, const void *other)
{
	const struct command *const *a = one, *const *b = other;

	return strcmp((*a)->name, (*b)->name);
}

size_t command_list(const struct command *const **commands)
{
	static size_t count;

	if (!count) {
		count = ((uintptr_t)end_of_entries - (uintptr_t)first_entry) /
			sizeof(void *);
		qsort(first_entry, count, sizeof(void *), by_name);
	}
	*commands = first_entry;
	return count;
}

const char *command_member(const struct command *command, const char *family)
{
	size_t length = strlen(family);

	if (strncmp(command->name, family, length) != 0 ||
	    command->name[length] != ' ')
		return NULL;
	return command->name + length + 1;
}

static bool is_named(const struct command *command, char *const *words)
{
	const char *member = command_member(command, words[0]);

	if (command_words(command) == 1)
		return !strcmp(command->name, words[0]);
	return member && words[1] && !strcmp(member, words[1]);
}

const struct command *command_find(char *const *words)
{
	const struct command *const *commands;
	size_t count = command_list(&commands);

	for (size_t i = 0; i < count; i++)
		if (is_named(commands[i], words))
			return commands[i];
	return NULL;
}

bool command_is_family(const char *word)
{
	const struct command *const *commands;
	size_t count = command_list(&commands);

	for (size_t i = 0; i < count; i++)
		if (command_member(commands[i], word))
			return true;
	return false;
}

int command_parse(const struct command *command, char **argv,
		  struct invocation *call)
{
	char name[64];
	struct cmdline line = {
		.name = name,
		.usage = command->usage,
		.min_operands = command->min_operands,
		.max_operands = command->max_operands,
		.help = call->help,
	};
	int err;

	snprintf(name, sizeof(name), "pinna %s", command->name);
	call->args = alloc_zeroed(1, command->args_bytes);
	if (!call->args)
		return -ENOMEM;
	option_set_defaults(command->options, call->args);
	design_options_init(&call->options);
	line.table[0] = (struct cmdline_table){ .rows = command->options,
						.base = call->args };
	if (command->designs)
		line.table[1] =
			(struct cmdline_table){ .rows = design_option_table,
						.base = &call->options,
						.negatable = true };
	err = cmdline_parse(&line, argv);
	call->options.given = line.table[1].given;
	call->operand = argv;
	call->operands = line.operands;
	call->help = line.help;
	return err;
}
