// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "io/text/level_table.h"
#include "io/text/row.h"

#define COMMENT_MARKS "*#/`"

/**
 * struct reader - what is known of a table so far
 * @table: its points
 * @wanted: the role to look for
 * @room: for the points of one ear
 * @columns: where the numbers are
 * @ears: which ear the last line gave each column
 * @named_cells: in the header, or 0 without one
 * @cells: in the first row
 * @separator: that of the first row; before it, of the last line of titles
 * @half_row: the last line of titles, if it may be a damaged row; or NULL
 * @half_cells: in that line
 */
struct reader {
	struct level_table *table;
	enum level_role wanted;
	u32 room;
	struct level_columns columns;
	struct level_ears ears;
	u32 named_cells;
	u32 cells;
	char separator;
	const struct text_line *half_row;
	u32 half_cells;
};

/* A header that names no role may be a title, so a later one counts instead. */
static void read_header(struct reader *reader, const struct text_row *row)
{
	if (!level_header_read(&reader->columns, row, &reader->ears,
			       reader->wanted)) {
		level_header_read_title(&reader->ears, row);
	} else if (reader->columns.role != LEVEL_UNNAMED) {
		reader->named_cells = row->filled;
		reader->half_row = NULL;
	}
}

/* A turn shows a misread number, such as 1.000 for a thousand. */
static bool keeps_direction(const float (*point)[2], u32 count, float hz)
{
	return !count || (point[count - 1][0] - point[0][0]) *
					 (hz - point[count - 1][0]) >=
				 0;
}

static int read_level(const struct reader *reader, const struct text_row *row,
		      u32 ear)
{
	float(*point)[2] = level_table_of(reader->table, ear);
	u32 count = reader->table->count;
	double hz, db;

	if (!text_row_number(row, reader->columns.hz[ear], &hz) ||
	    !text_row_number(row, reader->columns.db[ear], &db) || hz < 0 ||
	    !isfinite((float)hz) || !isfinite((float)db))
		return failure(
			EINVAL,
			"the row lacks a frequency or a level; correct or remove it");
	if (!keeps_direction(point, count, (float)hz))
		return failure(
			EINVAL,
			"%g Hz is out of order; sort the rows, and write thousands without a mark",
			hz);
	point[count][0] = (float)hz;
	point[count][1] = (float)db;
	return 0;
}

/* Without a header that fits the first @row, it has a frequency and then a level. */
static void settle_columns(struct reader *reader, const struct text_row *row)
{
	struct level_columns *columns = &reader->columns;

	reader->cells = row->filled;
	if (!reader->named_cells && columns->cells != row->filled)
		*columns = (struct level_columns){ .ears = 1, .db = { 1 } };
	reader->table->role = columns->role;
	if (columns->ears == PINNA_EARS)
		reader->table->right = reader->table->point + reader->room;
	if (columns->has_more)
		notice("the table has further columns of levels, which are not used; head two of them left and right if they are the ears'");
}

static int read_point(struct reader *reader, const struct text_row *row)
{
	int err = 0;

	if (!reader->table->count)
		settle_columns(reader, row);
	if (row->count < reader->cells ||
	    (reader->named_cells && row->filled > reader->named_cells))
		return failure(
			EINVAL,
			"the row has too %s cells; export the table again",
			row->count < reader->cells ? "few" : "many");
	for (u32 ear = 0; !err && ear < reader->columns.ears; ear++)
		err = read_level(reader, row, ear);
	reader->table->count += !err;
	return err;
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

	if (isalpha((u8)first[0]) && !level_header_is_named(first, no_number))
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
	struct reader reader = { table, wanted, .room = file->count + 1 };

	table->point =
		alloc_zeroed(reader.room, PINNA_EARS * sizeof(*table->point));
	if (!table->point)
		return -ENOMEM;
	for (u32 i = 0; i < file->count; i++) {
		int err = read_line(&reader, &file->line[i]);

		if (err)
			return err;
	}
	level_points_sort(table->point, table->count);
	if (table->right)
		level_points_sort(table->right, table->count);
	return 0;
}
