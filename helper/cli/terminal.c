// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <poll.h>
#include <stdarg.h>
#include <termios.h>

#include "base/text.h"
#include "cli/prompt.h"

/* A signal that comes just before a wait is noticed after this long. */
#define GLANCE_MS 100

/* The longest line that a terminal delivers, so none is ever split. */
#define LINE_BYTES 4097

volatile sig_atomic_t prompt_stop;

static const int numbers[PROMPT_SIGNALS] = { SIGINT, SIGTERM, SIGHUP };

static void note_stop(int number)
{
	prompt_stop = number;
}

void prompt_begin(struct prompt_signals *signals)
{
	const struct sigaction action = { .sa_handler = note_stop,
					  .sa_flags = SA_RESTART };

	prompt_stop = 0;
	signals->active = true;
	for (size_t i = 0; i < PROMPT_SIGNALS; i++) {
		sigaction(numbers[i], NULL, &signals->before[i]);
		if (signals->before[i].sa_handler != SIG_IGN)
			sigaction(numbers[i], &action, NULL);
	}
}

void prompt_end(struct prompt_signals *signals)
{
	for (size_t i = 0; signals->active && i < PROMPT_SIGNALS; i++)
		sigaction(numbers[i], &signals->before[i], NULL);
	signals->active = false;
}

void prompt_say(const char *format, ...)
{
	va_list values;

	va_start(values, format);
	vprintf(format, values);
	va_end(values);
	putchar('\n');
	fflush(stdout);
}

static int stopped(void)
{
	return failure(ECANCELED, "stopped; run the same command to go on");
}

/* Leaves the answer in LINE_BYTES at @line, without the space around it. */
static int ask(char *line, const char *question)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	ssize_t length;
	size_t blank;

	/* A key pressed twice must not start a sound before its time. */
	tcflush(STDIN_FILENO, TCIFLUSH);
	printf("%s > ", question);
	fflush(stdout);
	while (!prompt_stop && poll(&input, 1, GLANCE_MS) <= 0)
		;
	length = prompt_stop ? 0 : read(STDIN_FILENO, line, LINE_BYTES - 1);
	if (length <= 0) {
		putchar('\n');
		return stopped();
	}
	while (length && isspace((unsigned char)line[length - 1]))
		length--;
	line[length] = '\0';
	blank = strspn(line, " \t");
	memmove(line, line + blank, length - blank + 1);
	return strcasecmp(line, "q") && strcasecmp(line, "quit") ? 0 :
								   stopped();
}

int prompt_choose(const char *question, const char *keys)
{
	for (;;) {
		char line[LINE_BYTES];
		int key, err = ask(line, question);

		if (err)
			return err;
		key = *line ? tolower((unsigned char)*line) : *keys;
		if (strchr(keys, key))
			return key;
	}
}

int prompt_device(struct pcm_entry *chosen, const char *what,
		  snd_pcm_stream_t stream)
{
	struct pcm_list list;

	pcm_list(&list, stream);
	prompt_say("\nWhich device has the %s?", what);
	for (size_t i = 0; i < list.count; i++)
		prompt_say("%3zu  %-26s %s", i + 1, list.entry[i].name,
			   list.entry[i].title);
	for (;;) {
		char line[LINE_BYTES], *end;
		int err = ask(line, "Its number, or any ALSA name");
		unsigned long number;

		if (err)
			return err;
		number = strtoul(line, &end, 10);
		if (*end) {
			text_copy_clean(chosen->name, sizeof(chosen->name),
					line);
			return 0;
		}
		if (number >= 1 && number <= list.count) {
			*chosen = list.entry[number - 1];
			return 0;
		}
	}
}

int prompt_pause(u32 seconds)
{
	for (u32 i = 0; !prompt_stop && i < seconds * 1000 / GLANCE_MS; i++)
		poll(NULL, 0, GLANCE_MS);
	return prompt_stop ? stopped() : 0;
}
