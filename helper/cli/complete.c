// SPDX-License-Identifier: GPL-2.0-or-later
/* Answers the shells' completion functions from the tables, so they know nothing. */
#include <ctype.h>

#include "card/device.h"
#include "cli/command.h"
#include "core/library.h"

#define FILES ":files"

static void offer(const char *dashes, const char *word, const char *meaning)
{
	printf("%s%s\t%s\n", dashes, word, meaning);
}

/* A family's members follow one another, and its word is offered once. */
static void offer_commands(void)
{
	const struct command *const *commands;
	size_t count = command_list(&commands);
	char family[32] = "";

	for (size_t i = 0; i < count; i++) {
		const char *name = commands[i]->name;

		if (commands[i]->group == COMMAND_GROUPS ||
		    command_member(commands[i], family))
			continue;
		snprintf(family, sizeof(family), "%.*s",
			 (int)strcspn(name, " "), name);
		offer("", family,
		      command_words(commands[i]) == 1 ? commands[i]->summary :
							"several commands");
	}
}

static void offer_members(const char *family)
{
	const struct command *const *commands;
	size_t count = command_list(&commands);

	for (size_t i = 0; i < count; i++) {
		const char *member = command_member(commands[i], family);

		if (member)
			offer("", member, commands[i]->summary);
	}
}

/* Pinna's cards by id, or the other cards' playback devices. */
static void offer_hardware(bool pinna)
{
	struct device_list list __free(device_list) = { 0 };

	if (device_list(&list))
		return;
	for (size_t i = 0; i < list.count; i++) {
		const struct device *device = &list.device[i];
		const char *id = strchr(device->name, '=');

		if (!pinna && !device->is_pinna)
			offer("", device->name, device->title);
		else if (pinna && device->is_pinna && !device->number && id)
			printf("%.*s\t\n", (int)strcspn(id + 1, ","), id + 1);
	}
}

static void offer_sources(void)
{
	struct library library __free(library) = { 0 };

	puts(FILES);
	if (library_read(&library))
		return;
	for (size_t i = 0; i < library.count; i++) {
		const struct library_entry *entry = &library.entry[i];

		offer("", entry->name,
		      entry->preset ? entry->preset->purpose :
				      "a stored profile");
	}
}

/* @word is what the help calls an argument: "DEVICE", "FILE", or a literal "off". */
static void offer_placeholder(const char *word)
{
	static const char *const not_files[] = { "OPTIONS", "NAME", "NUMBER",
						 "SPEAKER", "ID",   "SEAT",
						 "URL",	    "TEXT", "ADDRESS",
						 "PORT" };

	for (size_t i = 0; i < ARRAY_SIZE(not_files); i++)
		if (!strcmp(word, not_files[i]))
			return;
	if (islower((unsigned char)*word))
		offer("", word, "");
	else if (!strcmp(word, "CARD") || !strcmp(word, "DEVICE"))
		offer_hardware(!strcmp(word, "CARD"));
	else if (!strcmp(word, "SOURCE"))
		offer_sources();
	else if (isupper((unsigned char)*word))
		puts(FILES);
}

static void offer_operands(const struct command *command)
{
	char usage[256], *rest = usage;

	snprintf(usage, sizeof(usage), "%s", command->usage);
	while (command->max_operands && rest) {
		const char *word = strsep(&rest, " []|.");

		/* An option's value is no operand. */
		if (*word == '-')
			strsep(&rest, " ]|");
		else
			offer_placeholder(word);
	}
}

static void offer_values(const struct option_spec *spec)
{
	for (size_t i = 0; spec->choices && spec->choices[i]; i++)
		offer("", spec->choices[i], "");
	for (size_t i = 0; spec->values && spec->values[i]; i++)
		printf("%u\t\n", spec->values[i]);
	if (option_is_borrowed(spec) && spec->argument)
		offer_placeholder(spec->argument);
}

static void offer_options(const struct option_spec *spec, bool negatable)
{
	for (; spec->name; spec++) {
		offer("--", spec->name, spec->help);
		if (negatable && option_can_negate(spec))
			offer("--no-", spec->name, "undo what a profile says");
	}
}

/* The row of @table that @word names, if the next word is its value. */
static const struct option_spec *awaiting_value(const struct option_spec *table,
						const char *word)
{
	if (word[0] != '-' || !word[1])
		return NULL;
	for (; table->name; table++)
		if (word[1] == '-' ? !strcmp(word + 2, table->name) :
				     word[1] == table->letter && !word[2])
			return table->type == OPTION_FLAG ? NULL : table;
	return NULL;
}

static void offer_arguments(const struct command *command, const char *previous,
			    const char *current)
{
	const struct option_spec *spec =
		awaiting_value(command->options, previous);

	if (!spec && command->designs)
		spec = awaiting_value(design_option_table, previous);
	if (spec && spec->implied && *current != '-') {
		offer("", spec->implied, "as with no value");
		offer("", OPTION_OFF, "");
	}
	if (spec && !spec->implied) {
		offer_values(spec);
	} else if (*current == '-' || !command->max_operands) {
		offer_options(command->options, false);
		if (command->designs)
			offer_options(design_option_table, true);
		offer("--", "help", "explain this command");
		offer("--", "help-all", "with its rarer options too");
	} else {
		offer_operands(command);
	}
}

static int run(const struct invocation *call)
{
	char *const *word = call->operand;
	const struct command *command = command_find(word);
	int first = !strcmp(word[0], "help"), last = call->operands - 1;

	if (!last && *word[0] == '-') {
		offer("--", "help", "list the commands");
		offer("--", "version", "print the release");
	} else if (last <= first) {
		offer_commands();
	} else if (command && last >= command_words(command)) {
		offer_arguments(command, word[last - 1], word[last]);
	} else if (last == first + 1) {
		offer_members(word[first]);
	}
	return 0;
}

DEFINE_COMMAND(complete) = {
	.name = "complete",
	.group = COMMAND_GROUPS, /* in no list */
	.usage = "-- WORD...",
	.description =
		"Prints what the last WORD of a command line could be: a word, a tab and its\n"
		"meaning on each line, or " FILES
		" for any file. The shells use it.",
	.example = "pinna complete -- load --layout ''",
	.options = NO_OPTIONS,
	.args_bytes = 1,
	.min_operands = 1,
	.max_operands = INT32_MAX,
	.run = run,
};
