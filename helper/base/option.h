/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Options as rows of a table. A row says where in a structure the value lives
 * and what it may be; the command line, the help and the profile all go by it.
 */
#ifndef PINNA_BASE_OPTION_H
#define PINNA_BASE_OPTION_H

#include "base/types.h"

/**
 * enum option_type - what an option holds
 * @OPTION_FLAG: a bool
 * @OPTION_CHOICE: a u32, the index of one of the row's @choices
 * @OPTION_LISTED: a u32, one of the row's @values
 * @OPTION_INTEGER: a u32, from the row's @min to its @max
 * @OPTION_NUMBER: a double, likewise
 * @OPTION_TEXT: a const char *, which is borrowed, so no profile can keep it
 * @OPTION_TEXTS: a &struct option_texts, which each use adds to; likewise
 * @OPTION_STRING: a char[OPTION_STRING_BYTES], which the row's @check accepts
 */
enum option_type {
	OPTION_FLAG,
	OPTION_CHOICE,
	OPTION_LISTED,
	OPTION_INTEGER,
	OPTION_NUMBER,
	OPTION_TEXT,
	OPTION_TEXTS,
	OPTION_STRING,
};

#define OPTION_STRING_BYTES 256
#define OPTION_MAX_TEXTS 16

struct option_texts {
	u32 count;
	const char *text[OPTION_MAX_TEXTS];
};

/**
 * struct option_spec - one option; a table ends with a NULL @name
 * @name: without its dashes
 * @letter: its short form, or 0
 * @required: whether leaving it out is an error
 * @type: what it holds
 * @offset: where, in the structure that the table describes
 * @argument: what the help calls the value
 * @help: one short line
 * @fallback: the default, as a user would type it; NULL leaves the value zero
 * @former: of a choice: what it is in a stored profile that is older than the option
 * @implied: the value if none is given, for an option that may stand alone
 * @choices: ends with NULL
 * @values: ends with 0
 * @min: the least number
 * @max: the greatest number
 * @check: of a string; returns 0, or -EUSAGE with a message
 */
struct option_spec {
	const char *name;
	char letter;
	bool required;
	enum option_type type;
	size_t offset;
	const char *argument;
	const char *help;
	const char *fallback;
	const char *former;
	const char *implied;
	const char *const *choices;
	const u32 *values;
	double min;
	double max;
	int (*check)(const char *text);
};

/* clang-format off */
/*
 * Rows for a @member of the structure @args. After the help may come further
 * members of the row, as in .fallback = "4". A @member of another type than the
 * row stores does not compile.
 */
#define OPTION_ROW(args, option, member, kind, pointer, ...)                   \
	{ .name = (option), .type = (kind),                                    \
	  .offset = _Generic(&((args *)0)->member,                             \
			     pointer: offsetof(args, member)), __VA_ARGS__ }
#define FLAG_OPTION(args, option, member, ...)                                 \
	OPTION_ROW(args, option, member, OPTION_FLAG, bool *,                  \
		   .help = __VA_ARGS__)
#define VALUE_OPTION(args, option, member, kind, pointer, what, ...)           \
	OPTION_ROW(args, option, member, kind, pointer,                        \
		   .argument = (what), .help = __VA_ARGS__)
#define CHOICE_OPTION(args, option, member, ...)                               \
	VALUE_OPTION(args, option, member, OPTION_CHOICE, u32 *, __VA_ARGS__)
#define LISTED_OPTION(args, option, member, ...)                               \
	VALUE_OPTION(args, option, member, OPTION_LISTED, u32 *, __VA_ARGS__)
#define INTEGER_OPTION(args, option, member, ...)                              \
	VALUE_OPTION(args, option, member, OPTION_INTEGER, u32 *, __VA_ARGS__)
#define NUMBER_OPTION(args, option, member, ...)                               \
	VALUE_OPTION(args, option, member, OPTION_NUMBER, double *, __VA_ARGS__)
#define TEXT_OPTION(args, option, member, ...)                                 \
	VALUE_OPTION(args, option, member, OPTION_TEXT, const char **,         \
		     __VA_ARGS__)
#define TEXTS_OPTION(args, option, member, ...)                                \
	VALUE_OPTION(args, option, member, OPTION_TEXTS,                       \
		     struct option_texts *, __VA_ARGS__)
#define STRING_OPTION(args, option, member, ...)                               \
	VALUE_OPTION(args, option, member, OPTION_STRING,                      \
		     char (*)[OPTION_STRING_BYTES], __VA_ARGS__)

#define OPTION_CHOICES(...) ((const char *const[]){ __VA_ARGS__, NULL })
#define NO_OPTIONS ((const struct option_spec[]){ { 0 } })
/* clang-format on */

/* What an option that may stand alone takes for 0. */
#define OPTION_OFF "off"

/* A numeric macro as a row's @fallback. */
#define STRINGIFY(macro) STRINGIFY_TOKENS(macro)
#define STRINGIFY_TOKENS(tokens) #tokens

/* The value of @spec in the structure at @base, as an lvalue of @type. */
#define option_value(type, spec, base) \
	(*(type *)((const char *)(base) + (spec)->offset))

/* Returns the row called @name, or NULL. */
const struct option_spec *option_find(const struct option_spec *table,
				      const char *name);

/* Gives every option of @table in the zeroed structure at @base its default. */
void option_set_defaults(const struct option_spec *table, void *base);

/**
 * option_parse() - check a value and store it
 * @spec: the option
 * @base: the structure
 * @text: the value as typed, in either letter case; "yes" or "no" for a flag
 *
 * Return: 0 or -EUSAGE.
 */
int option_parse(const struct option_spec *spec, void *base, const char *text);

static inline bool option_is_borrowed(const struct option_spec *spec)
{
	return spec->type == OPTION_TEXT || spec->type == OPTION_TEXTS;
}

/* Copies the value of @spec from one structure to another. */
void option_copy(const struct option_spec *spec, void *to, const void *from);

/* Writes the value of @spec as a user would type it; nothing for a list of texts. */
void option_format(const struct option_spec *spec, const void *base, char *text,
		   size_t size);

/* Writes what @spec may be, such as "16, 24 or 32"; nothing for free text. */
void option_describe(const struct option_spec *spec, char *text, size_t size);

/* The same, followed by its default; nothing if there is neither. */
void option_describe_fully(const struct option_spec *spec, char *text,
			   size_t size);

/* Whether it has a form with --no-, in a table whose values a profile keeps. */
static inline bool option_can_negate(const struct option_spec *spec)
{
	return spec->type == OPTION_FLAG || spec->implied;
}

#endif
