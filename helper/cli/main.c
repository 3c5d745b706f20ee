// SPDX-License-Identifier: GPL-2.0-or-later
/* pinna: designs filters for the Pinna sound card, loads them, and renders files. */
#include <signal.h>

#include "base/suggest.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "design/profile/preset.h"

DEFINE_FREE(invocation, struct invocation, free(_T.args))

/* @family is empty, or its word and a space. */
static int refuse_command(const char *family, const char *word)
{
	const struct command *const *commands;
	size_t count = command_list(&commands), length = strlen(family);
	struct suggestion near = { .typed = word };
	const char *before = family;

	for (size_t i = 0; i < count; i++)
		if (commands[i]->group != COMMAND_GROUPS &&
		    !strncmp(commands[i]->name, family, length))
			suggestion_offer(&near, commands[i]->name + length);
	for (const struct preset *preset = preset_table;
	     !length && preset->name; preset++) {
		suggestion_offer(&near, preset->name);
		if (near.word == preset->name)
			before = "load ";
	}
	if (near.word)
		return failure(
			EUSAGE,
			"unknown command '%s%.80s'; try pinna %s%s, or see pinna %s--help",
			family, word, before, near.word, family);
	return failure(EUSAGE, "unknown command '%s%.80s'; see pinna %s--help",
		       family, word, family);
}

/* For @words that name no command; the first may name a family. */
static int run_unknown(char *const *words, enum cmdline_help help)
{
	char family[32];

	if (!command_is_family(words[0]))
		return refuse_command("", words[0]);
	if (words[1] ? cmdline_asks_for_help(words[1]) : help) {
		command_print_family(words[0]);
		return 0;
	}
	if (!words[1])
		return failure(EUSAGE,
			       "%s needs a second word; see pinna %s --help",
			       words[0], words[0]);
	snprintf(family, sizeof(family), "%s ", words[0]);
	return refuse_command(family, words[1]);
}

static int run_command(char **words, enum cmdline_help help)
{
	struct invocation call __free(invocation) = { .help = help };
	const struct command *command = command_find(words);
	int err;

	if (!command)
		return run_unknown(words, help);
	err = command_parse(command, words + command_words(command), &call);
	if (err)
		return err;
	if (!call.help)
		return command->run(&call);
	command_print_help(command, call.help);
	return 0;
}

static int run(char **words)
{
	const char *first = words[0];

	if (!first) {
		command_print_welcome();
		return 0;
	}
	if (cmdline_asks_for_version(first)) {
		printf("pinna %s\n", PINNA_RELEASE);
		return 0;
	}
	if (cmdline_asks_for_help(first) || !strcmp(first, "help")) {
		if (words[1] && !cmdline_asks_for_help(words[1]))
			return run_command(words + 1,
					   cmdline_asks_for_help(first) ?:
						   CMDLINE_HELP);
		command_print_overview();
		return 0;
	}
	return run_command(words, CMDLINE_NO_HELP);
}

int main(int argc, char **argv)
{
	int err;

	/* A limit on file size is then an error to explain, not a sudden death. */
	signal(SIGXFSZ, SIG_IGN);
	/* If this were inherited as ignored, no child would have an exit status. */
	signal(SIGCHLD, SIG_DFL);
	terminal_attach(stdout);
	err = run(argv + (argc > 0));
	terminal_erase_progress();
	return cmdline_finish("pinna", err);
}
