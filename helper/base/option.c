// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/option.h"
#include "base/text.h"

const struct option_spec *option_find(const struct option_spec *table,
				      const char *name)
{
	for (; table->name; table++)
		if (!strcmp(table->name, name))
			return table;
	return NULL;
}

void option_set_defaults(const struct option_spec *table, void *base)
{
	for (; table->name; table++)
		if (table->fallback)
			option_parse(table, base, table->fallback);
}

static bool parse_choice(const struct option_spec *spec, const char *text,
			 u32 *value)
{
	for (u32 i = 0; spec->choices[i]; i++) {
		if (!strcasecmp(text, spec->choices[i])) {
			*value = i;
			return true;
		}
	}
	return false;
}

static bool parse_listed(const struct option_spec *spec, const char *text,
			 u32 *value)
{
	double number;

	if (!text_to_number(text, &number))
		return false;
	for (const u32 *listed = spec->values; *listed; listed++) {
		if (number == *listed) {
			*value = *listed;
			return true;
		}
	}
	return false;
}

static bool parse_number(const struct option_spec *spec, const char *text,
			 double *value)
{
	double number;

	if (!text_to_number(text, &number) || number < spec->min ||
	    number > spec->max)
		return false;
	*value = number;
	return true;
}

static bool parse_integer(const struct option_spec *spec, const char *text,
			  u32 *value)
{
	double number;

	if (!parse_number(spec, text, &number) || number != (u32)number)
		return false;
	*value = (u32)number;
	return true;
}

static bool parse_texts(const char *text, struct option_texts *texts)
{
	if (!*text || texts->count == OPTION_MAX_TEXTS)
		return false;
	texts->text[texts->count++] = text;
	return true;
}

static bool parse(const struct option_spec *spec, void *base, const char *text)
{
	switch (spec->type) {
	case OPTION_FLAG:
		option_value(bool, spec, base) = !strcasecmp(text, "yes");
		return option_value(bool, spec, base) ||
		       !strcasecmp(text, "no");
	case OPTION_CHOICE:
		return parse_choice(spec, text, &option_value(u32, spec, base));
	case OPTION_LISTED:
		return parse_listed(spec, text, &option_value(u32, spec, base));
	case OPTION_INTEGER:
		return parse_integer(spec, text,
				     &option_value(u32, spec, base));
	case OPTION_NUMBER:
		return parse_number(spec, text,
				    &option_value(double, spec, base));
	case OPTION_TEXT:
		option_value(const char *, spec, base) = text;
		return *text;
	case OPTION_TEXTS:
		return parse_texts(text, &option_value(struct option_texts,
						       spec, base));
	case OPTION_STRING:
		return snprintf(&option_value(char, spec, base),
				OPTION_STRING_BYTES, "%s",
				text) < OPTION_STRING_BYTES;
	}
	return false;
}

int option_parse(const struct option_spec *spec, void *base, const char *text)
{
	char allowed[256];

	if (parse(spec, base, text))
		return spec->check ? spec->check(text) : 0;
	if (*text && spec->type == OPTION_TEXTS)
		return failure(EUSAGE,
			       "--%s is given too often; the limit is %u times",
			       spec->name, OPTION_MAX_TEXTS);
	if (spec->type == OPTION_STRING)
		return failure(EUSAGE,
			       "--%s is too long; the limit is %u bytes",
			       spec->name, OPTION_STRING_BYTES - 1);
	if (spec->type == OPTION_FLAG)
		return failure(EUSAGE,
			       "--%s cannot be '%.80s'; give it no value",
			       spec->name, text);
	option_describe(spec, allowed, sizeof(allowed));
	return failure(EUSAGE, "--%s cannot be '%.80s'; give %s", spec->name,
		       text, *allowed ? allowed : "a value");
}

void option_copy(const struct option_spec *spec, void *to, const void *from)
{
	static const size_t bytes[] = {
		[OPTION_FLAG] = sizeof(bool),
		[OPTION_CHOICE] = sizeof(u32),
		[OPTION_LISTED] = sizeof(u32),
		[OPTION_INTEGER] = sizeof(u32),
		[OPTION_NUMBER] = sizeof(double),
		[OPTION_TEXT] = sizeof(const char *),
		[OPTION_TEXTS] = sizeof(struct option_texts),
		[OPTION_STRING] = OPTION_STRING_BYTES,
	};

	memcpy(&option_value(char, spec, to),
	       &option_value(const char, spec, from), bytes[spec->type]);
}

/* The panel calls this in the user's locale, whose decimal mark may be a comma. */
static void format_number(char *text, size_t size, double number)
{
	char *comma;

	snprintf(text, size, "%g", number);
	comma = strchr(text, ',');
	if (comma)
		*comma = '.';
}

void option_format(const struct option_spec *spec, const void *base, char *text,
		   size_t size)
{
	const char *word = NULL;

	switch (spec->type) {
	case OPTION_LISTED:
	case OPTION_INTEGER:
		snprintf(text, size, "%u", option_value(const u32, spec, base));
		return;
	case OPTION_NUMBER:
		format_number(text, size,
			      option_value(const double, spec, base));
		return;
	case OPTION_FLAG:
		word = option_value(const bool, spec, base) ? "yes" : "no";
		break;
	case OPTION_CHOICE:
		word = spec->choices[option_value(const u32, spec, base)];
		break;
	case OPTION_TEXT:
		word = option_value(const char *const, spec, base);
		break;
	case OPTION_STRING:
		word = &option_value(const char, spec, base);
		break;
	case OPTION_TEXTS:
		break;
	}
	snprintf(text, size, "%s", word ?: "");
}

static const char *separator(size_t index, bool last)
{
	if (!index)
		return "";
	return last ? " or " : ", ";
}

void option_describe(const struct option_spec *spec, char *text, size_t size)
{
	text[0] = '\0';
	for (size_t i = 0; spec->choices && spec->choices[i]; i++)
		text_append(text, size, "%s%s",
			    separator(i, !spec->choices[i + 1]),
			    spec->choices[i]);
	for (size_t i = 0; spec->values && spec->values[i]; i++)
		text_append(text, size, "%s%u",
			    separator(i, !spec->values[i + 1]),
			    spec->values[i]);
	if (spec->min < spec->max)
		text_append(text, size, "%g to %g", spec->min, spec->max);
}

void option_describe_fully(const struct option_spec *spec, char *text,
			   size_t size)
{
	option_describe(spec, text, size);
	if (spec->implied)
		text_append(text, size, ", or " OPTION_OFF "; alone, %s",
			    spec->implied);
	if (spec->fallback)
		text_append(text, size, "%sdefault %s", *text ? "; " : "",
			    spec->fallback);
}
