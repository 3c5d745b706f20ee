// SPDX-License-Identifier: GPL-2.0-or-later
/* pinna: designs filters for the Pinna sound card, loads them, and renders files. */
#include <signal.h>

#include "base/cmdline.h"
#include "cli/command.h"
#include "cli/terminal.h"

DEFINE_FREE(invocation, struct invocation, free(_T.args))

/* For @words that name no command; the first may name a family. */
static int run_unknown(char *const *words, bool wants_help)
{
	if (!command_is_family(words[0]))
		return failure(EUSAGE,
			       "unknown command '%.80s'; see pinna --help",
			       words[0]);
	if (words[1] ? cmdline_asks_for_help(words[1]) : wants_help) {
		command_print_family(words[0]);
		return 0;
	}
	if (!words[1])
		return failure(EUSAGE,
			       "%s needs a second word; see pinna %s --help",
			       words[0], words[0]);
	return failure(EUSAGE,
		       "unknown command '%s %.80s'; see pinna %s --help",
		       words[0], words[1], words[0]);
}

static int run_command(char **words, bool wants_help)
{
	struct invocation call __free(invocation) = { .wants_help =
							      wants_help };
	const struct command *command = command_find(words);
	int err;

	if (!command)
		return run_unknown(words, wants_help);
	err = command_parse(command, words + command_words(command), &call);
	if (err)
		return err;
	if (!call.wants_help)
		return command->run(&call);
	command_print_help(command);
	return 0;
}

static int run(char **words)
{
	const char *first = words[0];

	if (cmdline_asks_for_version(first)) {
		printf("pinna %s\n", PINNA_RELEASE);
		return 0;
	}
	if (cmdline_asks_for_help(first) || !strcmp(first, "help")) {
		if (words[1] && !cmdline_asks_for_help(words[1]))
			return run_command(words + 1, true);
		command_print_overview();
		return 0;
	}
	return run_command(words, false);
}

int main(int argc, char **argv)
{
	int err;

	/* A limit on file size is then an error to explain, not a sudden death. */
	signal(SIGXFSZ, SIG_IGN);
	/* If this were inherited as ignored, no child would have an exit status. */
	signal(SIGCHLD, SIG_DFL);
	terminal_attach(stdout);
	err = argc > 1 ? run(argv + 1) :
			 failure(EUSAGE, "no command given; see pinna --help");
	terminal_erase_progress();
	return cmdline_finish("pinna", err);
}
