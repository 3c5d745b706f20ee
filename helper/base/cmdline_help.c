// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "base/cmdline.h"
#include "base/text.h"

#define NAME_COLUMNS 20
#define LINE_COLUMNS 80

/* In brackets, on as many lines as it takes. */
static void print_allowed(const char *text)
{
	const int room = LINE_COLUMNS - NAME_COLUMNS - (int)strlen("   ()");

	for (char lead = '('; *text; lead = ' ') {
		int length = (int)strlen(text);

		while (length > room || (text[length] && text[length] != ' '))
			length--;
		printf("  %-*s %c%.*s%s\n", NAME_COLUMNS, "", lead, length,
		       text, text[length] ? "" : ")");
		text += length + !!text[length];
	}
}

static void print_option(const struct option_spec *spec, bool negatable)
{
	char name[64] = "", allowed[256];

	if (spec->letter)
		text_append(name, sizeof(name), "-%c, ", spec->letter);
	text_append(name, sizeof(name), "--%s%s",
		    negatable && option_can_negate(spec) ? "[no-]" : "",
		    spec->name);
	if (spec->argument)
		text_append(name, sizeof(name), spec->implied ? " [%s]" : " %s",
			    spec->argument);
	if (strlen(name) > NAME_COLUMNS) {
		printf("  %s\n", name);
		*name = '\0';
	}
	printf("  %-*s %s\n", NAME_COLUMNS, name, spec->help);

	option_describe_fully(spec, allowed, sizeof(allowed));
	print_allowed(allowed);
}

static bool is_among(const char *name, const char *const *names)
{
	while (*names && strcmp(*names, name) != 0)
		names++;
	return *names;
}

u32 cmdline_print_options(const char *heading, const struct option_spec *rows,
			  bool negatable, const char *const *only)
{
	u32 left_out = 0;

	printf("\n%s:\n", heading);
	for (; rows->name; rows++)
		if (!only || is_among(rows->name, only))
			print_option(rows, negatable);
		else
			left_out++;
	return left_out;
}
