// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>

#include "base/text.h"
#include "io/text/file.h"
#include "io/text/row.h"

#define NUMBER_BYTES 64

char text_row_separator(const char *line)
{
	const char *comma = strchr(line, ',');

	for (const char *sure = ";\t|"; *sure; sure++)
		if (strchr(line, *sure))
			return *sure;
	/* The commas of "20,5 -3,1" are decimal marks. */
	if (!comma || (strchr(line, ' ') && !strstr(line, ", ") &&
		       !line[strspn(line, "0123456789+-,eE ")]))
		return ' ';
	return ',';
}

/* Ends the cell at @at, and returns the next one or NULL. */
static char *cut_cell(char *at, char separator)
{
	bool quoted = false, more;
	char *out = at;

	for (; *at && (quoted || *at != separator); at++) {
		if (*at == '"' && !(quoted && at[1] == '"'))
			quoted = !quoted;
		else
			*out++ = *at == '"' ? *at++ : *at;
	}
	more = *at;
	*out = '\0';
	return more ? at + 1 : NULL;
}

void text_row_split(struct text_row *row, char *line, char separator)
{
	row->count = 0;
	row->filled = 0;
	while (line && row->count < TEXT_ROW_MAX_CELLS) {
		char *cell = line + strspn(line, " ");

		line = cut_cell(cell, separator);
		cell = text_trim(cell);
		row->cell[row->count++] = cell;
		if (*cell)
			row->filled = row->count;
	}
}

/* Of a point and a comma in one number, the first groups its digits. */
bool text_row_number(const struct text_row *row, u32 column, double *number)
{
	const char *cell = column < row->count ? row->cell[column] : "";
	const char *mark = strpbrk(cell, ".,");
	bool both = strchr(cell, '.') && strchr(cell, ',');
	char digits[NUMBER_BYTES];
	size_t used = 0;

	if (strlen(cell) >= sizeof(digits))
		return false;
	for (; *cell; cell++) {
		bool groups = *cell == ' ' || *cell == '\'' ||
			      (both && cell == mark);

		if (!groups || strspn(cell + 1, "0123456789") != 3)
			digits[used++] = *cell;
	}
	digits[used] = '\0';
	return text_to_number(digits, number);
}

bool text_row_is_error(const char *text)
{
	if (text[0] != '#' || !isupper((u8)text[1]))
		return false;
	return strchr("!?", text[strcspn(text, ",;\t|\" ") - 1]) ||
	       !strncmp(text, "#N/A", strlen("#N/A"));
}
