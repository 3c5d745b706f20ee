// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <math.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "io/text/level_table.h"
#include "io/text/row.h"

#define COMMENT_MARKS "*#/`"

/**
 * struct reader - what is known of a table so far
 * @table: its points
 * @wanted: the role to look for
 * @hz_column: where the frequency is
 * @db_column: where the level is
 * @named_cells: in the header, or 0 without one
 * @cells: in the first row
 * @separator: that of the first row; before it, of the last line of titles
 * @half_row: the last line of titles, if it may be a damaged row; or NULL
 * @half_cells: in that line
 */
struct reader {
	struct level_table *table;
	enum level_role wanted;
	u32 hz_column;
	u32 db_column;
	u32 named_cells;
	u32 cells;
	char separator;
	const struct text_line *half_row;
	u32 half_cells;
};

/* A unit may follow, as in "SPL(dB)". */
static bool is_named(const char *cell, const char *const *names)
{
	for (; *names; names++) {
		size_t length = strlen(*names);

		if (!strncasecmp(cell, *names, length) &&
		    !isalnum((u8)cell[length]) && cell[length] != '_')
			return true;
	}
	return false;
}

static int find_column(const struct text_row *row, const char *const *names)
{
	for (u32 i = 0; i < row->count; i++)
		if (is_named(row->cell[i], names))
			return (int)i;
	return -1;
}

static void read_header(struct reader *reader, const struct text_row *row)
{
	static const char *const hz_names[] = { "frequency", "freq", "hz",
						NULL };
	static const char *const db_names[][4] = {
		[LEVEL_MEASUREMENT] = { "raw", "spl", "measurement" },
		[LEVEL_CORRECTION] = { "equalization", "equalisation",
				       "correction" },
	};
	int hz = find_column(row, hz_names);

	for (int role = LEVEL_MEASUREMENT; hz >= 0 && role <= LEVEL_CORRECTION;
	     role++) {
		int db = find_column(row, db_names[role]);

		if (db < 0 || reader->table->role == reader->wanted)
			continue;
		reader->table->role = role;
		reader->hz_column = hz;
		reader->db_column = db;
		reader->named_cells = row->filled;
		reader->half_row = NULL;
	}
}

/* A turn shows a misread number, such as 1.000 for a thousand. */
static bool keeps_direction(const struct level_table *table, float hz)
{
	float last;

	if (!table->count)
		return true;
	last = table->point[table->count - 1][0];
	return (last - table->point[0][0]) * (hz - last) >= 0;
}

static int read_point(struct reader *reader, const struct text_row *row)
{
	struct level_table *table = reader->table;
	double hz, db;

	if (!table->count)
		reader->cells = row->filled;
	if (row->count < reader->cells ||
	    (reader->named_cells && row->filled > reader->named_cells))
		return failure(
			EINVAL,
			"the row has too %s cells; export the table again",
			row->count < reader->cells ? "few" : "many");
	if (!text_row_number(row, reader->hz_column, &hz) ||
	    !text_row_number(row, reader->db_column, &db) || hz < 0 ||
	    !isfinite((float)hz) || !isfinite((float)db))
		return failure(
			EINVAL,
			"the row lacks a frequency or a level; correct or remove it");
	if (!keeps_direction(table, (float)hz))
		return failure(
			EINVAL,
			"%g Hz is out of order; sort the rows, and write thousands without a mark",
			hz);
	table->point[table->count][0] = (float)hz;
	table->point[table->count++][1] = (float)db;
	return 0;
}

/* After a header any number will do, so that a bad first row is not skipped. */
static bool starts_data(const struct reader *reader, const struct text_row *row)
{
	double number;

	for (u32 i = 0; reader->named_cells && i < row->filled; i++)
		if (text_row_number(row, i, &number))
			return true;
	return text_row_number(row, 0, &number) &&
	       text_row_number(row, 1, &number);
}

/* "Sensitivity,-38" is a title, but "20,abc", "2O,3" and "NaN,3" are not. */
static bool is_half_row(const struct text_row *row)
{
	static const char *const no_number[] = { "nan", "inf", "n/a", NULL };
	const char *first = row->cell[0];
	double number;

	if (isalpha((u8)first[0]) && !is_named(first, no_number))
		return false;
	return text_row_number(row, 0, &number) ||
	       text_row_number(row, 1, &number);
}

static void read_title(struct reader *reader, const struct text_line *line,
		       const struct text_row *row, char separator)
{
	reader->half_row = is_half_row(row) ? line : NULL;
	reader->half_cells = row->filled;
	reader->separator = separator;
}

/* Whether the last line of titles was cut like the first @row, and so was meant as one. */
static bool follows_half_row(const struct reader *reader,
			     const struct text_row *row, char separator)
{
	if (reader->table->count || !reader->half_row)
		return false;
	return reader->half_cells == 1 || (separator == reader->separator &&
					   reader->half_cells <= row->count);
}

static int read_row(struct reader *reader, const struct text_line *line,
		    const struct text_row *row, char separator)
{
	int err;

	if (follows_half_row(reader, row, separator))
		return text_line_failure(
			reader->half_row,
			failure(EINVAL,
				"the row lacks a frequency or a level; correct it, or begin it with '# '"));
	reader->separator = separator;
	err = read_point(reader, row);
	return err ? text_line_failure(line, err) : 0;
}

static int read_line(struct reader *reader, const struct text_line *line)
{
	char *text = text_make_plain(line->text);
	size_t marks = text_row_is_error(text) ? 0 :
						 strspn(text, COMMENT_MARKS);
	bool started = reader->table->count;
	char separator = reader->separator;
	struct text_row row;

	if (!started)
		separator = text_row_separator(text + marks);
	text_row_split(&row, text + marks, separator);
	if (!row.filled)
		return 0;
	if (!marks && (started || starts_data(reader, &row)))
		return read_row(reader, line, &row, separator);
	if (!marks)
		read_title(reader, line, &row, separator);
	if (!started && !reader->named_cells)
		read_header(reader, &row);
	return 0;
}

static int compare_hz(const void *one, const void *other)
{
	float a = *(const float *)one, b = *(const float *)other;

	return (a > b) - (a < b);
}

void level_points_sort(float (*point)[2], u32 count)
{
	qsort(point, count, sizeof(*point), compare_hz);
}

int level_table_parse(struct level_table *table, struct text_file *file,
		      enum level_role wanted)
{
	struct reader reader = { table, wanted, .db_column = 1 };

	table->point = alloc_zeroed(file->count + 1, sizeof(*table->point));
	if (!table->point)
		return -ENOMEM;
	for (u32 i = 0; i < file->count; i++) {
		int err = read_line(&reader, &file->line[i]);

		if (err)
			return err;
	}
	level_points_sort(table->point, table->count);
	return 0;
}
