/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A program's command line, read straight from its option tables, and the help and
 * the exit status that go with it. getopt_long() would accept abbreviations, which
 * every new option would break.
 */
#ifndef PINNA_BASE_CMDLINE_H
#define PINNA_BASE_CMDLINE_H

#include "base/option.h"

#define CMDLINE_MAX_TABLES 2

/**
 * struct cmdline_table - some of the options of a command
 * @rows: at most 64, or NULL if this table is not in use
 * @base: the structure that they describe, with its defaults
 * @negatable: whether --no-NAME is taken, to undo what a profile has stored
 * @given: receives a bit for each row that was seen
 */
struct cmdline_table {
	const struct option_spec *rows;
	void *base;
	bool negatable;
	u64 given;
};

enum cmdline_help {
	CMDLINE_NO_HELP,
	CMDLINE_HELP,
	CMDLINE_HELP_ALL,
};

/**
 * struct cmdline - what a command takes, and what it was given
 * @name: for messages, as in "pinna db add"
 * @usage: what follows that
 * @table: its options; only those of the first have letters or are required
 * @min_operands: the fewest words that are not options
 * @max_operands: the most
 * @operands: receives how many there are
 * @help: receives which help was asked for; nothing after it is checked
 */
struct cmdline {
	const char *name;
	const char *usage;
	struct cmdline_table table[CMDLINE_MAX_TABLES];
	int min_operands;
	int max_operands;
	int operands;
	enum cmdline_help help;
};

/**
 * cmdline_parse() - read a command's arguments
 * @line: the command
 * @words: up to a NULL; borrowed by the options, and left holding only the operands
 *
 * Return: 0 or -EUSAGE.
 */
int cmdline_parse(struct cmdline *line, char **words);

static inline enum cmdline_help cmdline_asks_for_help(const char *word)
{
	if (!strcmp(word, "--help-all"))
		return CMDLINE_HELP_ALL;
	return !strcmp(word, "--help") || !strcmp(word, "-h") ? CMDLINE_HELP :
								CMDLINE_NO_HELP;
}

static inline bool cmdline_asks_for_version(const char *word)
{
	return !strcmp(word, "--version") || !strcmp(word, "-V");
}

/**
 * cmdline_print_options() - print a section of a command's help
 * @heading: its title
 * @rows: the options
 * @negatable: as in &struct cmdline_table
 * @only: the names of those to print, ending with NULL; or NULL for all
 *
 * Return: how many were left out.
 */
u32 cmdline_print_options(const char *heading, const struct option_spec *rows,
			  bool negatable, const char *const *only);

/* Ends the work of @program, which came to @err: says why, and gives the exit status. */
int cmdline_finish(const char *program, int err);

#endif
