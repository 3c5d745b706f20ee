// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <poll.h>
#include <termios.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/terminal.h"

/* A signal that comes just before a wait is noticed after this long. */
#define GLANCE_MS 100

/* The longest line that a terminal delivers, so none is ever split. */
#define LINE_BYTES 4097

/* Work that is over sooner than this shows no progress. */
#define PROGRESS_S 0.25
#define ERASE_LINE "\r\033[K"

static struct front_end terminal;
static FILE *words;
static bool progress_drawn;

static void print_line(const char *line)
{
	fprintf(words, "%s\n", line);
}

static void print_notice(const char *line)
{
	terminal_erase_progress();
	fprintf(stderr, "pinna: note: %s\n", line);
}

static void draw_progress(double done_s, double total_s)
{
	static double next_s;
	bool is_first = !next_s;

	if (clock_now_s() < next_s)
		return;
	next_s = clock_now_s() + PROGRESS_S;
	if (is_first)
		return;
	fprintf(stderr, ERASE_LINE "%.0f s", done_s);
	if (total_s > 0)
		fprintf(stderr, " of %.0f s (%.0f%%)", total_s,
			100 * done_s / total_s);
	progress_drawn = true;
}

void terminal_erase_progress(void)
{
	if (progress_drawn)
		fputs(ERASE_LINE, stderr);
	progress_drawn = false;
}

static int stop(void)
{
	return failure(ECANCELED, "stopped; run the same command to go on");
}

/* Byte by byte, so that nothing waits in a buffer where poll() cannot see it. */
static int read_byte(void)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	unsigned char byte;

	while (!terminal.cancelled && poll(&input, 1, GLANCE_MS) <= 0)
		;
	return !terminal.cancelled && read(STDIN_FILENO, &byte, 1) == 1 ? byte :
									  EOF;
}

bool terminal_read_line(char *line, size_t size)
{
	size_t length = 0;
	int byte = 0;

	for (size_t n = 0;
	     n < LINE_BYTES && (byte = read_byte()) != EOF && byte != '\n'; n++)
		if (length + 1 < size && (length || !isspace(byte)))
			line[length++] = (char)byte;
	while (length && isspace((unsigned char)line[length - 1]))
		length--;
	line[length] = '\0';
	return !terminal.cancelled && (byte != EOF || length);
}

/* Leaves the answer in LINE_BYTES at @line. */
static int ask(char *line, const char *question)
{
	/* A key pressed twice must not start a sound before its time. */
	tcflush(STDIN_FILENO, TCIFLUSH);
	printf("%s > ", question);
	fflush(stdout);
	if (!terminal_read_line(line, LINE_BYTES)) {
		putchar('\n');
		return stop();
	}
	return strcasecmp(line, "q") && strcasecmp(line, "quit") ? 0 : stop();
}

static int choose(const char *question, const char *keys)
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

static int choose_device(struct pcm_entry *chosen, const char *what,
			 snd_pcm_stream_t stream)
{
	struct pcm_list list;

	pcm_list(&list, stream);
	printf("\nWhich device has the %s?\n", what);
	for (size_t i = 0; i < list.count; i++)
		printf("%3zu  %-26s %s\n", i + 1, list.entry[i].name,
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

void terminal_attach(FILE *stream)
{
	words = stream;
	terminal.say = print_line;
	terminal.progress = isatty(STDERR_FILENO) ? draw_progress : NULL;
	terminal.choose = isatty(STDIN_FILENO) ? choose : NULL;
	terminal.choose_device = terminal.choose ? choose_device : NULL;
	front_end = &terminal;
	notice_set_handler(print_notice);
}

void terminal_cancel(int number)
{
	terminal.cancelled = number;
}

void terminal_catch_stop(void (*handler)(int number), bool always)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGHUP };

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		struct sigaction before;

		sigaction(numbers[i], NULL, &before);
		if (before.sa_handler != SIG_IGN ||
		    (always && numbers[i] != SIGHUP))
			signal(numbers[i], handler);
	}
}
