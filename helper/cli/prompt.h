/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A conversation on the terminal, which Ctrl-C ends in good order. Functions that
 * wait fail with -ECANCELED after a signal, "q" or the end of the input.
 */
#ifndef PINNA_CLI_PROMPT_H
#define PINNA_CLI_PROMPT_H

#include <signal.h>

#include "base/error.h"
#include "card/pcm_list.h"

/* Set by SIGINT, SIGTERM or SIGHUP, between prompt_begin() and the release. */
extern volatile sig_atomic_t prompt_stop;

#define PROMPT_SIGNALS 3

/* What those signals did before; @active says whether it is to be put back. */
struct prompt_signals {
	bool active;
	struct sigaction before[PROMPT_SIGNALS];
};

void prompt_begin(struct prompt_signals *signals);
void prompt_end(struct prompt_signals *signals);
DEFINE_FREE(prompt_signals, struct prompt_signals, prompt_end(&_T))

/* Prints a line at once, wherever standard output leads. */
void prompt_say(const char *format, ...) __printf(1, 2);

/**
 * prompt_choose() - ask until the answer is one of some letters
 * @question: which names them
 * @keys: in lower case; Enter alone means the first
 *
 * Return: the letter, or a negative errno.
 */
int prompt_choose(const char *question, const char *keys);

/* Lists the devices for @what, and asks for a number or any name. Returns 0 or a negative errno. */
int prompt_device(struct pcm_entry *chosen, const char *what,
		  snd_pcm_stream_t stream);

/* Waits for @seconds. Returns 0 or a negative errno. */
int prompt_pause(u32 seconds);

#endif
