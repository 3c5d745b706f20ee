// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/cmdline.h"
#include "base/error.h"
#include "base/suggest.h"
#include "base/text.h"

#define EXIT_USAGE 2
#define NEGATION "no-"

/**
 * struct match - the option that a word names
 * @table: where it is
 * @spec: its row, or NULL
 * @value: the value within the word, or NULL
 */
struct match {
	struct cmdline_table *table;
	const struct option_spec *spec;
	const char *value;
};

static struct match match_name(struct cmdline *line, const char *name)
{
	struct match match = { 0 };

	for (u32 i = 0; !match.spec && i < CMDLINE_MAX_TABLES; i++) {
		match.table = &line->table[i];
		if (match.table->rows)
			match.spec = option_find(match.table->rows, name);
	}
	return match;
}

static struct match match_negation(struct cmdline *line, const char *name)
{
	struct match match = match_name(line, name);

	if (!match.spec || !match.table->negatable ||
	    !option_can_negate(match.spec))
		return (struct match){ 0 };
	match.value = match.spec->implied ? OPTION_OFF : "no";
	return match;
}

static struct match match_long(struct cmdline *line, const char *word)
{
	size_t length = strcspn(word, "=");
	struct match match;
	char name[64];

	snprintf(name, sizeof(name), "%.*s", (int)length, word);
	match = match_name(line, name);
	if (word[length])
		match.value = word + length + 1;
	else if (!match.spec && !strncmp(name, NEGATION, strlen(NEGATION)))
		return match_negation(line, name + strlen(NEGATION));
	return match;
}

static struct match match_short(struct cmdline *line, const char *word)
{
	for (const struct option_spec *spec = line->table->rows; spec->name;
	     spec++)
		if (spec->letter == word[0])
			return (struct match){ line->table, spec,
					       word[1] ? word + 1 : NULL };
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

static int refuse_option(const struct cmdline *line, const char *word)
{
	const char *name = word + strspn(word, "-");
	char typed[64];
	struct suggestion near = { .typed = typed };

	snprintf(typed, sizeof(typed), "%.*s", (int)strcspn(name, "="), name);
	for (u32 i = 0; i < CMDLINE_MAX_TABLES; i++)
		for (const struct option_spec *spec = line->table[i].rows;
		     spec && spec->name; spec++)
			suggestion_offer(&near, spec->name);
	suggestion_offer(&near, "help");
	if (near.word)
		return failure(
			EUSAGE,
			"unknown option '%.80s'; try --%s, or see %s --help",
			word, near.word, line->name);
	return failure(EUSAGE, "unknown option '%.80s'; see %s --help", word,
		       line->name);
}

/* Moves *@next past the option's value, if that is a word of its own. */
static int parse_option(struct cmdline *line, const char *word, char ***next)
{
	struct match match = word[1] == '-' ? match_long(line, word + 2) :
					      match_short(line, word + 1);

	if (!match.spec)
		return refuse_option(line, word);
	if (!match.value && match.spec->type == OPTION_FLAG)
		match.value = "yes";
	if (!match.value && !is_optional_value(**next))
		match.value = match.spec->implied;
	if (!match.value && !**next)
		return failure(EUSAGE, "--%s needs a value; see %s --help",
			       match.spec->name, line->name);
	if (!match.value)
		match.value = *(*next)++;
	if (match.spec->implied && is_off(match.value))
		match.value = "0";
	match.table->given |= BIT_ULL(match.spec - match.table->rows);
	return option_parse(match.spec, match.table->base, match.value);
}

static int check_complete(const struct cmdline *line, char *const *operand)
{
	const struct cmdline_table *own = line->table;

	if (line->operands > line->max_operands)
		return failure(EUSAGE,
			       "unexpected argument '%.80s'; usage: %s %s",
			       operand[line->max_operands], line->name,
			       line->usage);
	if (line->operands < line->min_operands)
		return failure(EUSAGE, "too few arguments; usage: %s %s",
			       line->name, line->usage);
	for (u32 i = 0; own->rows[i].name; i++)
		if (own->rows[i].required && !(own->given & BIT_ULL(i)))
			return failure(EUSAGE, "--%s is missing; usage: %s %s",
				       own->rows[i].name, line->name,
				       line->usage);
	return 0;
}

int cmdline_parse(struct cmdline *line, char **words)
{
	bool options_ended = false;
	char **next = words;
	int err = 0;

	while (!err && *next && !line->help) {
		char *word = *next++;

		if (options_ended || word[0] != '-' || !word[1])
			words[line->operands++] = word;
		else if (!strcmp(word, "--"))
			options_ended = true;
		else if (cmdline_asks_for_help(word))
			line->help = cmdline_asks_for_help(word);
		else
			err = parse_option(line, word, &next);
	}
	words[line->operands] = NULL;
	return err || line->help ? err : check_complete(line, words);
}

int cmdline_finish(const char *program, int err)
{
	if (!err && (fflush(stdout) || ferror(stdout)))
		err = failure_errno("standard output", "write");
	if (!err)
		return EXIT_SUCCESS;
	/* Where both streams lead to one place, the error is the last line. */
	fflush(stdout);
	fprintf(stderr, "%s: %s\n", program, failure_message());
	return err == -EUSAGE ? EXIT_USAGE : EXIT_FAILURE;
}
