/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Text as people save it, turned into numbered lines of UTF-8. Functions return
 * 0 or a negative errno, and messages lack the file's name.
 */
#ifndef PINNA_IO_TEXT_FILE_H
#define PINNA_IO_TEXT_FILE_H

#include "base/cleanup.h"
#include "base/types.h"

/**
 * struct text_line - a line that is not blank
 * @text: without its ending or the space around it; a parser may change it
 * @number: as an editor shows it
 * @indent: the bytes of space that lie before @text; tabs there may be empty cells
 */
struct text_line {
	char *text;
	u32 number;
	u32 indent;
};

/**
 * struct text_file - a decoded text
 * @count: of lines that are not blank
 * @line: [@count]
 * @data: what they point into
 * @guessed: it was not Unicode, so letters beyond ASCII may be wrong
 */
struct text_file {
	u32 count;
	struct text_line *line;
	char *data;
	bool guessed;
};

/**
 * text_file_decode() - read a text from memory, such as a &struct file_view
 * @file: zeroed; receives it
 * @data: any bytes: UTF-8, UTF-16 or UTF-32, with a byte-order mark or without,
 *	or else Windows-1252; lines end in CR, LF or both
 * @size: how many
 * @max_mib: the limit on @size
 *
 * Return: 0, -EMEDIUMTYPE if it is not text, or another negative errno.
 */
int text_file_decode(struct text_file *file, const u8 *data, size_t size,
		     u32 max_mib);

/* Sets only @file->data, to the whole text. The caller has limited @size. */
int text_file_convert(struct text_file *file, const u8 *data, size_t size);

void text_file_release(struct text_file *file);
DEFINE_FREE(text_file, struct text_file, text_file_release(&_T))

/* Puts the line's number before the last message, and returns @err. */
int text_line_failure(const struct text_line *line, int err);

/* Steps over byte-order marks. */
char *text_skip_marks(char *text);

/* Cuts the space off both ends, in place. */
char *text_trim(char *text);

/* Replaces typographic spaces and minus signs with ASCII, and trims. */
char *text_make_plain(char *text);

#endif
