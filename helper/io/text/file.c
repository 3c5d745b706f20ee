// SPDX-License-Identifier: GPL-2.0-or-later
#include <iconv.h>
#include <stdio.h>

#include "base/alloc.h"
#include "base/error.h"
#include "io/text/file.h"

#define SPACE " \t\v\f\x1a" /* with the end-of-file mark of DOS */
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define CODE_PAGE "CP1252"
#define SNIFF_BYTES 4096

/* Short lines take many times their bytes in memory, here and in each parser. */
#define MAX_LINES 4000000

/* No byte of any of the encodings needs more than this in UTF-8. */
#define MAX_GROWTH 3

/* Returns NULL for an 8-bit text. Without a mark, ASCII's zeros tell. */
static const char *wide_encoding(const u8 *data, size_t size)
{
	size_t zeros[2] = { 0 }, looked = min_t(size_t, size, SNIFF_BYTES);

	if (size < 2)
		return NULL;
	if (size >= 4 && !data[2] && !data[3])
		return "UTF-32LE";
	if (!data[0] && !data[1])
		return "UTF-32BE";
	if (data[0] == 0xff && data[1] == 0xfe)
		return "UTF-16LE";
	if (data[0] == 0xfe && data[1] == 0xff)
		return "UTF-16BE";
	for (size_t i = 0; i < looked; i++)
		zeros[i % 2] += !data[i];
	if (zeros[0] + zeros[1] <= looked / 8)
		return NULL;
	return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Returns the length of @text, or -1. Gaps in the code page become '?'. */
static ssize_t convert(char *text, const char *encoding, const u8 *data,
		       size_t size)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *in = (char *)data, *out = text;
	size_t room = MAX_GROWTH * size;

	if ((intptr_t)converter == -1)
		return -1;
	while (iconv(converter, &in, &size, &out, &room) == (size_t)-1 &&
	       size && room && !strcmp(encoding, CODE_PAGE)) {
		*out++ = '?';
		in++;
		size--;
		room--;
	}
	iconv_close(converter);
	*out = '\0';
	return size ? -1 : out - text;
}

static int to_utf8(struct text_file *file, const u8 *data, size_t size)
{
	char *text = file->data;
	const char *wide = wide_encoding(data, size);
	size_t mark = strlen(BYTE_ORDER_MARK);
	ssize_t length;

	if (size >= mark && !memcmp(data, BYTE_ORDER_MARK, mark)) {
		data += mark;
		size -= mark;
	}
	length = convert(text, wide ? wide : "UTF-8", data, size);
	file->guessed = length < 0 && !wide;
	if (file->guessed)
		length = convert(text, CODE_PAGE, data, size);
	if (length != (ssize_t)strlen(text))
		return failure(EMEDIUMTYPE,
			       "not text, or damaged; save it again as UTF-8");
	return 0;
}

char *text_skip_marks(char *text)
{
	while (!strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
		text += strlen(BYTE_ORDER_MARK);
	return text;
}

/* Files that were joined have marks at the start of later lines too. */
static void add_line(struct text_file *file, char *text, u32 number)
{
	char *start;

	text = text_skip_marks(text);
	start = text_trim(text);
	if (*start)
		file->line[file->count++] =
			(struct text_line){ start, number,
					    (u32)(start - text) };
}

static int split_lines(struct text_file *file)
{
	char *at = file->data;
	size_t most = 1;

	for (size_t i = 0; at[i] && at[i + 1]; i++)
		most += at[i] == '\n' || (at[i] == '\r' && at[i + 1] != '\n');
	if (most > MAX_LINES)
		return failure(
			EFBIG,
			"past the limit of %u lines for a text; check that it is the right file",
			MAX_LINES);
	file->line = alloc_array(struct text_line, most);
	if (!file->line)
		return -ENOMEM;
	for (u32 number = 1; *at; number++) {
		char *text = at, *end = at + strcspn(at, "\r\n");

		at = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
		*end = '\0';
		add_line(file, text, number);
	}
	return 0;
}

int text_file_convert(struct text_file *file, const u8 *data, size_t size)
{
	file->data = alloc_zeroed(size + 1, MAX_GROWTH);
	if (!file->data)
		return -ENOMEM;
	return size ? to_utf8(file, data, size) : 0;
}

int text_file_decode(struct text_file *file, const u8 *data, size_t size,
		     u32 max_mib)
{
	int err;

	if (size > (size_t)max_mib << 20)
		return failure(
			EFBIG,
			"past the limit of %u MiB for a text; check that it is the right file",
			max_mib);
	err = text_file_convert(file, data, size);
	return err ? err : split_lines(file);
}

void text_file_release(struct text_file *file)
{
	free(file->line);
	free(file->data);
	*file = (struct text_file){ 0 };
}

int text_line_failure(const struct text_line *line, int err)
{
	char subject[sizeof("line 4294967295")];

	snprintf(subject, sizeof(subject), "line %u", line->number);
	return failure_in(subject, err);
}

char *text_trim(char *text)
{
	size_t length;

	text += strspn(text, SPACE);
	length = strlen(text);
	while (length && strchr(SPACE, text[length - 1]))
		text[--length] = '\0';
	return text;
}

/* Returns the ASCII for the character at *@text, and steps over it. */
static char take_plain(const char **text)
{
	static const struct {
		const char *fancy;
		char plain;
	} table[] = {
		{ "\u00a0", ' ' }, { "\u2009", ' ' }, { "\u202f", ' ' },
		{ "\u3000", ' ' }, { "\u2212", '-' }, { "\u2013", '-' },
	};

	for (size_t i = 0; (**text & 0x80) && i < ARRAY_SIZE(table); i++) {
		size_t length = strlen(table[i].fancy);

		if (!strncmp(*text, table[i].fancy, length)) {
			*text += length;
			return table[i].plain;
		}
	}
	return *(*text)++;
}

char *text_make_plain(char *text)
{
	char *out = text;

	for (const char *in = text; *in;)
		*out++ = take_plain(&in);
	*out = '\0';
	return text_trim(text);
}
