// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/text.h"
#include "io/eq/apo.h"
#include "io/eq/apo_values.h"

#define SPACE " \t"
#define DIGITS "0123456789"

/**
 * struct command - what may stand before a colon
 * @name: in any letter case
 * @add: adds its step to the chain, if it is such a command
 * @run: does any other
 * @harmless: of one that is not supported, the value that changes nothing
 */
struct command {
	const char *name;
	int (*add)(struct apo_reader *reader, const char *text);
	int (*run)(struct apo_reader *reader, char *text);
	const char *harmless;
};

/* Returns the ears that @name means, which may be none, or -1. */
static int channel_ears(const char *name)
{
	static const char *const others[] = { "C",  "LFE", "SUB", "RL",
					      "RR", "RC",  "SL",  "SR" };
	unsigned long number =
		name[strspn(name, DIGITS)] ? 0 : strtoul(name, NULL, 10);

	if (!strcasecmp(name, "all"))
		return EQ_BOTH;
	if (!strcasecmp(name, "L") || number == 1)
		return EQ_LEFT;
	if (!strcasecmp(name, "R") || number == 2)
		return EQ_RIGHT;
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (!strcasecmp(name, others[i]))
			return 0;
	return number ? 0 : -1;
}

static int run_channel(struct apo_reader *reader, char *text)
{
	const char *other = NULL;
	char *rest = text_make_plain(strsep(&text, "#"));

	reader->ears = 0;
	while (rest) {
		const char *name = strsep(&rest, SPACE ",;");
		int ears = channel_ears(name);

		if (ears < 0 && (*name || (!rest && !reader->ears && !other)))
			return failure(
				EINVAL,
				"there is no channel '%.30s'; use L, R or all",
				name);
		if (!ears)
			other = name;
		else if (ears > 0)
			reader->ears |= ears;
	}
	if (other)
		notice("%s: headphones have only L and R, so what is meant for channel %.30s is left out",
		       reader->path, other);
	return 0;
}

static int follow(struct apo_reader *reader, char *name, bool response)
{
	size_t length = strlen(name);

	if (length > 1 && name[0] == '"' && name[length - 1] == '"') {
		name[length - 1] = '\0';
		name++;
	}
	if (!*name)
		return failure(EINVAL, "no file is named; add its name");
	if (!reader->follow)
		return failure(
			ENOTSUP,
			"no other file can be read here; remove the line");
	return reader->follow(reader, name, response);
}

/* Even with no ear selected: the file may select one. */
static int run_include(struct apo_reader *reader, char *text)
{
	return follow(reader, text, false);
}

static int run_convolution(struct apo_reader *reader, char *text)
{
	return reader->ears ? follow(reader, text, true) : 0;
}

/* Whether every word of @words, up to a semicolon, is a part of @text. */
static bool has_words(const char *text, const char *words)
{
	for (words += strspn(words, SPACE); *words && *words != ';';
	     words += strspn(words, SPACE)) {
		char word[128];
		int length = (int)strcspn(words, SPACE ";");

		snprintf(word, sizeof(word), "%.*s", length, words);
		if (!strcasestr(text, word))
			return false;
		words += length;
	}
	return true;
}

/* Equalizer APO's own rule, for a user who gives the device's whole name. */
static bool patterns_fit(const char *patterns, const char *device)
{
	for (const char *at = patterns; at; at = strchr(at, ';')) {
		at += strspn(at, SPACE ";");
		if (*at && has_words(device, at))
			return true;
	}
	return false;
}

static int run_device(struct apo_reader *reader, char *text)
{
	struct apo_shared *shared = reader->shared;
	char name[sizeof(shared->taken)];
	bool fits;

	text_copy_clean(name, sizeof(name), text_make_plain(text));
	reader->elsewhere = false;
	if (!strcasecmp(name, "all") || !strcasecmp(name, shared->taken))
		return 0;
	fits = shared->device && patterns_fit(text, shared->device);
	reader->elsewhere = shared->device && !fits &&
			    !has_words(text, shared->device);
	if (reader->elsewhere)
		text_append(shared->passed, sizeof(shared->passed), "%s'%s'",
			    *shared->passed ? ", " : "", name);
	else if (!*shared->taken)
		memcpy(shared->taken, name, sizeof(name));
	else if (!fits)
		return failure(
			ENOTSUP,
			"has sections for Device '%.60s' and '%.60s'; name one of them with --eq-device",
			shared->taken, name);
	return 0;
}

int apo_finish(const struct apo_reader *reader)
{
	const struct apo_shared *shared = reader->shared;

	if (*shared->passed && !*shared->taken)
		return failure(
			ENOENT,
			"%s: has no Device '%.60s'; give --eq-device a part of %s",
			reader->path, shared->device, shared->passed);
	if (*shared->taken && !shared->device)
		notice("%s: is meant for the device '%s', and is used for these headphones",
		       reader->path, shared->taken);
	if (shared->has_corner_with_q)
		notice("%s: LS or HS with a Q takes Fc for its corner, as in Equalizer APO; older AutoEq files mean LSC or HSC",
		       reader->path);
	return 0;
}

static const struct command commands[] = {
	{ "Filter", .add = apo_add_filter },
	{ "Preamp", .add = apo_add_preamp },
	{ "GraphicEQ", .add = apo_add_graphic },
	{ "Channel", .run = run_channel },
	{ "Include", .run = run_include },
	{ "Convolution", .run = run_convolution },
	{ "Device", .run = run_device },
	{ "Stage", .harmless = "post-mix" },
	{ "Delay", .harmless = "0 ms" },
	{ .name = "Copy" },
	{ .name = "Eval" },
	{ .name = "If" },
	{ .name = "ElseIf" },
	{ .name = "Else" },
	{ .name = "EndIf" },
	{ .name = "LoudnessCorrection" },
	{ .name = "VSTPlugin" },
};

/* Returns the line's command, or NULL. A number may follow its name. */
static const struct command *find_command(const char *line)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		const char *at = line;

		if (!apo_take_word(&at, commands[i].name))
			continue;
		if (at[strspn(at, SPACE DIGITS "\u00a0")] == ':')
			return &commands[i];
	}
	return NULL;
}

static bool is_rew_header(const char *line)
{
	static const char *const starts[] = { "Filter Settings", "Room EQ",
					      "Dated",		 "Notes",
					      "Equaliser",	 "Equalizer" };

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++)
		if (apo_take_word(&line, starts[i]))
			return true;
	return false;
}

/* Whether a line that is no command was surely meant as one. */
static bool is_mistyped(const char *line, bool in_header)
{
	const char *colon = strchr(line, ':'), *at = line;
	const char *value = colon ? colon + 1 : "";

	if (strcasestr(line, " Fc ") || apo_take_word(&value, "ON"))
		return true;
	if (apo_take_word(&at, "Include") || apo_take_word(&at, "Convolution"))
		return strchr(at, '.') || !in_header;
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if ((commands[i].add || commands[i].run) &&
		    commands[i].run != run_device &&
		    apo_take_word(&at, commands[i].name))
			return !in_header ||
			       !isalpha((u8)at[strspn(at, SPACE)]) ||
			       apo_take_word(&at, "L") ||
			       apo_take_word(&at, "R");
	if (!in_header)
		return colon && line + strcspn(line, SPACE) > colon;
	value += strspn(value, SPACE DIGITS "+-.,");
	return apo_take_word(&value, "dB") || *value == ';';
}

static int skip_prose(const struct apo_reader *reader,
		      const struct text_line *line, bool in_header)
{
	if (is_mistyped(line->text, in_header))
		return failure(
			EINVAL,
			"'%.30s' is not a known command; correct it, or put # before it",
			line->text);
	if (!in_header)
		notice("%s: line %u is not a command, and is skipped",
		       reader->path, line->number);
	return 0;
}

static int run_command(struct apo_reader *reader, const struct command *command,
		       char *text)
{
	if (reader->elsewhere && command->run != run_device)
		return 0;
	if (command->run)
		return command->run(reader, text_trim(text));
	text = text_make_plain(text);
	if (command->add)
		return reader->ears ? command->add(reader, text) : 0;
	if (command->harmless && !strcasecmp(text, command->harmless))
		return 0;
	return failure(
		ENOTSUP,
		"%s would change the sound and is not supported; remove the line, or put # before it",
		command->name);
}

/* A no-break space that indents a line must not hide its command. */
static char *skip_indent(char *text)
{
	while (!strncmp(text, "\u00a0", 2))
		text += 2 + strspn(text + 2, SPACE);
	return text;
}

bool apo_recognise(const struct text_file *file)
{
	for (u32 i = 0; i < file->count; i++)
		if (find_command(skip_indent(file->line[i].text)))
			return true;
	return false;
}

int apo_parse(struct apo_reader *reader, struct text_file *file)
{
	bool in_header = true;

	for (u32 i = 0; i < file->count; i++) {
		struct text_line *line = &file->line[i];
		char *text = skip_indent(line->text);
		const struct command *command = find_command(text);
		int err = 0;

		if (command) {
			in_header = false;
			err = run_command(reader, command,
					  strchr(text, ':') + 1);
		} else if (is_rew_header(text)) {
			in_header = true;
		} else if (*text && *text != '#') {
			line->text = text_make_plain(text);
			err = skip_prose(reader, line, in_header);
		}
		if (err)
			return text_line_failure(line, err);
	}
	return 0;
}
