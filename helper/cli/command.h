/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a command is, and how it gets its arguments. */
#ifndef PINNA_CLI_COMMAND_H
#define PINNA_CLI_COMMAND_H

#include <stdio.h>

#include "base/cmdline.h"
#include "base/error.h"
#include "cli/options.h"
#include "design/profile/options.h"

/**
 * struct invocation - a parsed command line
 * @args: the command's own options, as its table describes them
 * @options: the design options, if it takes them
 * @operand: the words that are not options; ends with NULL
 * @operands: how many
 * @help: which was asked for; if any, nothing else was checked
 */
struct invocation {
	void *args;
	struct design_options options;
	char **operand;
	int operands;
	enum cmdline_help help;
};

/* The headings in the list of commands. */
enum command_group {
	COMMANDS_LISTENING,
	COMMANDS_OUTPUT,
	COMMANDS_EARS,
	COMMANDS_FILES,
	COMMANDS_SEATS,
	COMMAND_GROUPS,
};

/**
 * struct command - one command of the program
 * @name: its word, or a family's word and its own, as in "db add"
 * @group: where the list of commands has it
 * @step: from 1 for the few that lead that list, in the order in which one needs them
 * @summary: a few words for the list of commands
 * @usage: what follows the word
 * @description: a paragraph for its help
 * @example: a command line
 * @options: its own options
 * @common: the names of those that --help shows, ending with NULL; or NULL for all
 * @args_bytes: the size of the structure that they describe
 * @designs: whether it takes the design options too
 * @min_operands: the fewest words that are not options
 * @max_operands: the most
 * @run: does the work; returns 0 or a negative errno
 */
struct command {
	const char *name;
	enum command_group group;
	u32 step;
	const char *summary;
	const char *usage;
	const char *description;
	const char *example;
	const struct option_spec *options;
	const char *const *common;
	size_t args_bytes;
	bool designs;
	int min_operands;
	int max_operands;
	int (*run)(const struct invocation *call);
};

/*
 * Defines a command and enters it in the program's list, which the linker puts
 * together. So a command is one file, and no other has to name it.
 */
#define DEFINE_COMMAND(word)                                         \
	static const struct command defined_##word;                  \
	static const struct command *entry_##word                    \
		__attribute__((__used__, __section__("commands"))) = \
			&defined_##word;                             \
	static const struct command defined_##word

/* Sets a command's @options and @args_bytes. */
#define COMMAND_OPTIONS(table, args) \
	.options = (table), .args_bytes = sizeof(args)

/* The commands, by name; returns how many. */
size_t command_list(const struct command *const **commands);

/* The command that @words, which end with NULL, begin with; or NULL. */
const struct command *command_find(char *const *words);

/* How many words name @command. */
static inline int command_words(const struct command *command)
{
	return strchr(command->name, ' ') ? 2 : 1;
}

/* The second word of @command if its first is @family, or else NULL. */
const char *command_member(const struct command *command, const char *family);

/* Whether @word is the first of any command's two. */
bool command_is_family(const char *word);

/**
 * command_parse() - read a command's arguments
 * @command: the command
 * @argv: the words after its own, up to a NULL; reordered, and borrowed by @call
 * @call: zeroed; receives them; its @args are the caller's to free
 *
 * Return: 0 or a negative errno.
 */
int command_parse(const struct command *command, char **argv,
		  struct invocation *call);

void command_print_help(const struct command *command, enum cmdline_help help);
void command_print_family(const char *family);
void command_print_overview(void);

/* What pinna says alone: what is playing, and what to try next. */
void command_print_welcome(void);

#endif
