// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The command line, read straight from the option tables. getopt_long() would
 * accept abbreviations, which every new option would break.
 */
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "cli/command.h"

#define NEGATION "no-"

/**
 * struct parser - a command line being read
 * @command: whose it is
 * @call: receives the results
 * @next: the word to read next
 * @given: a bit for each of the command's own options that was seen
 */
struct parser {
	const struct command *command;
	struct invocation *call;
	char **next;
	u64 given;
};

/**
 * struct match - the option that a word names
 * @spec: its row, or NULL
 * @is_design: whether that is in the table of design options
 * @value: the value within the word, or NULL
 */
struct match {
	const struct option_spec *spec;
	bool is_design;
	const char *value;
};

static struct match match_name(const struct command *command, const char *name)
{
	struct match match = { .spec = option_find(command->options, name) };

	if (!match.spec && command->designs) {
		match.spec = option_find(design_option_table, name);
		match.is_design = true;
	}
	return match;
}

static struct match match_long(const struct command *command, const char *word)
{
	size_t length = strcspn(word, "=");
	struct match match;
	char name[64];

	snprintf(name, sizeof(name), "%.*s", (int)length, word);
	match = match_name(command, name);
	if (word[length]) {
		match.value = word + length + 1;
	} else if (!match.spec && !strncmp(name, NEGATION, strlen(NEGATION))) {
		/* Undoes what a profile has stored. */
		match = match_name(command, name + strlen(NEGATION));
		if (match.spec && match.is_design &&
		    command_can_negate(match.spec))
			match.value = match.spec->implied ? OPTION_OFF : "no";
		else
			match.spec = NULL;
	}
	return match;
}

static struct match match_short(const struct command *command, const char *word)
{
	for (const struct option_spec *spec = command->options; spec->name;
	     spec++)
		if (spec->letter == word[0])
			return (struct match){ .spec = spec,
					       .value = word[1] ? word + 1 :
								  NULL };
	return (struct match){ 0 };
}

static bool is_off(const char *word)
{
	return !strcasecmp(word, OPTION_OFF);
}

/* Whether @word, which may be NULL, belongs to an option that could stand alone. */
static bool is_optional_value(const char *word)
{
	double number;

	return word && (is_off(word) || text_to_number(word, &number));
}

static int parse_option(struct parser *parser, const char *word)
{
	const struct command *command = parser->command;
	struct match match = word[1] == '-' ? match_long(command, word + 2) :
					      match_short(command, word + 1);

	if (!match.spec)
		return failure(EUSAGE,
			       "unknown option '%.80s'; see pinna %s --help",
			       word, command->name);
	if (!match.value && match.spec->type == OPTION_FLAG)
		match.value = "yes";
	if (!match.value && !is_optional_value(*parser->next))
		match.value = match.spec->implied;
	if (!match.value && !*parser->next)
		return failure(EUSAGE,
			       "--%s needs a value; see pinna %s --help",
			       match.spec->name, command->name);
	if (!match.value)
		match.value = *parser->next++;
	if (match.spec->implied && is_off(match.value))
		match.value = "0";
	if (match.is_design)
		return design_options_set(&parser->call->design, match.spec,
					  match.value);
	parser->given |= BIT_ULL(match.spec - command->options);
	return option_parse(match.spec, parser->call->args, match.value);
}

static int check_complete(const struct parser *parser)
{
	const struct command *command = parser->command;
	const struct invocation *call = parser->call;

	if (call->operands > command->max_operands)
		return failure(EUSAGE,
			       "unexpected argument '%s'; usage: pinna %s %s",
			       call->operand[command->max_operands],
			       command->name, command->usage);
	if (call->operands < command->min_operands)
		return failure(EUSAGE, "too few arguments; usage: pinna %s %s",
			       command->name, command->usage);
	for (u32 i = 0; command->options[i].name; i++)
		if (command->options[i].required &&
		    !(parser->given & BIT_ULL(i)))
			return failure(EUSAGE,
				       "--%s is missing; usage: pinna %s %s",
				       command->options[i].name, command->name,
				       command->usage);
	return 0;
}

int command_parse(const struct command *command, char **argv,
		  struct invocation *call)
{
	struct parser parser = { .command = command,
				 .call = call,
				 .next = argv };
	bool options_ended = false;
	int err = 0;

	call->args = alloc_zeroed(1, command->args_bytes);
	if (!call->args)
		return -ENOMEM;
	option_set_defaults(command->options, call->args);
	design_options_init(&call->design);
	call->operand = argv;
	while (!err && *parser.next && !call->wants_help) {
		char *word = *parser.next++;

		if (options_ended || word[0] != '-' || !word[1])
			call->operand[call->operands++] = word;
		else if (!strcmp(word, "--"))
			options_ended = true;
		else if (command_asks_for_help(word))
			call->wants_help = true;
		else
			err = parse_option(&parser, word);
	}
	call->operand[call->operands] = NULL;
	return err || call->wants_help ? err : check_complete(&parser);
}
