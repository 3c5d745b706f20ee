/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One line of a table, whatever separates its cells. */
#ifndef PINNA_IO_TEXT_ROW_H
#define PINNA_IO_TEXT_ROW_H

#include "base/types.h"

#define TEXT_ROW_MAX_CELLS 64

/**
 * struct text_row - the cells of a line; any past the limit are dropped
 * @count: how many there are
 * @filled: how many, without the empty ones at the end
 * @cell: each, trimmed and without its quotes
 */
struct text_row {
	u32 count;
	u32 filled;
	const char *cell[TEXT_ROW_MAX_CELLS];
};

/* Guesses among semicolon, tab, bar, comma and space. */
char text_row_separator(const char *line);

/* Cuts @line up in place. A run of spaces is one separator. */
void text_row_split(struct text_row *row, char *line, char separator);

/* Whether there is such a cell, with a number; its digits may be grouped. */
bool text_row_number(const struct text_row *row, u32 column, double *number);

/* Whether @text starts with a spreadsheet's #N/A or #REF!: a bad cell, and no comment. */
bool text_row_is_error(const char *text);

#endif
