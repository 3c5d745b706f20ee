// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "io/text/directions_file.h"
#include "io/text/file.h"
#include "io/text/row.h"

#define MAX_MIB 4

/* Points of one sphere differ by no more in their distance from its centre. */
#define MAX_RADIUS_RATIO 1.1

enum coordinate {
	AZIMUTH,
	ELEVATION,
	X,
	Y,
	Z,
	COORDINATES
};

/**
 * struct table - what the lines so far have said about the rest
 * @column: of each coordinate, counted from 1; or 0
 * @cells: in a row, if no header names the columns
 * @doubtful: the cells of the last line of titles, if one was a number; or 0
 * @radius: of the first point
 */
struct table {
	u32 column[COORDINATES];
	u32 cells;
	u32 doubtful;
	double radius;
};

static bool has_angles(const struct table *table)
{
	return table->column[AZIMUTH] && table->column[ELEVATION];
}

static bool has_columns(const struct table *table)
{
	return has_angles(table) ||
	       (table->column[X] && table->column[Y] && table->column[Z]);
}

static bool names(const char *cell, enum coordinate coordinate)
{
	static const char *const words[] = { "azimuth", "elevation", "x", "y",
					     "z" };
	size_t letters = strcspn(cell, " _([/");

	return letters && !strncasecmp(cell, words[coordinate], letters);
}

static void read_header(struct table *table, const struct text_row *row)
{
	struct table named = { 0 };
	double number;

	table->doubtful = 0;
	for (u32 i = 0; i < row->filled; i++) {
		if (text_row_number(row, i, &number))
			table->doubtful = row->filled;
		for (u32 c = 0; c < COORDINATES; c++)
			if (names(row->cell[i], c))
				named.column[c] = i + 1;
	}
	if (has_columns(&named))
		*table = named;
}

/* Without a header, the count of cells tells. */
static void assume_columns(struct table *table, const struct text_row *row)
{
	u32 first = 0;

	while (!*row->cell[first])
		first++;
	table->cells = row->filled;
	if (row->filled - first == 2)
		for (u32 c = AZIMUTH; c <= ELEVATION; c++)
			table->column[c] = ++first;
	else if (row->filled - first == 3)
		for (u32 c = X; c <= Z; c++)
			table->column[c] = ++first;
}

static int read_point(struct vector *toward, struct table *table,
		      const double *value)
{
	struct vector point = { value[X], value[Y], value[Z] };
	double radius = vector_length(point);

	if (has_angles(table)) {
		*toward = vector_from_angles(value[AZIMUTH], value[ELEVATION]);
		if (fabs(value[ELEVATION]) <= 90)
			return 0;
		return failure(
			EDOM,
			"its elevation is outside -90 to 90; give degrees up from the horizon");
	}
	if (table->radius == 0)
		table->radius = radius;
	if (!isnormal(radius) || radius > MAX_RADIUS_RATIO * table->radius ||
	    table->radius > MAX_RADIUS_RATIO * radius)
		return failure(
			EDOM,
			"is not on the same sphere as the rest; give x y z from its centre, or name the columns azimuth and elevation");
	*toward = vector_scale(point, 1 / radius);
	return 0;
}

static int read_row(struct vector *toward, struct table *table,
		    const struct text_row *row)
{
	double value[COORDINATES] = { 0 };
	bool valid;

	/* To skip a damaged first position would shift every channel. */
	if (table->doubtful == row->filled)
		return failure(
			EBADMSG,
			"follows a line that is half a position; correct that line, or begin it with '# '");
	if (!has_columns(table))
		assume_columns(table, row);
	valid = has_columns(table) &&
		(!table->cells || row->filled == table->cells);
	for (u32 c = 0; valid && c < COORDINATES; c++)
		valid = !table->column[c] ||
			text_row_number(row, table->column[c] - 1, &value[c]);
	if (!valid)
		return failure(
			EBADMSG,
			"is not a position; give azimuth and elevation, or x y z, alike on every line");
	return read_point(toward, table, value);
}

/* A title may hold a number, but does not begin with one. */
static bool is_data(const struct table *table, const struct text_row *row)
{
	double number;

	for (u32 i = 0; i < row->filled; i++) {
		if (text_row_number(row, i, &number))
			return true;
		if (*row->cell[i] && !has_columns(table))
			break;
	}
	return false;
}

static void cut_comment(char *line)
{
	char *mark = strchr(line, '#');

	if (mark && !text_row_is_error(mark))
		*mark = '\0';
}

static int read_line(struct directions *directions, struct table *table,
		     char *line, u32 limit)
{
	struct text_row row;

	cut_comment(line);
	line = text_make_plain(line);
	text_row_split(&row, line, text_row_separator(line));
	if (!row.filled)
		return 0;
	if (!directions->count && !is_data(table, &row)) {
		read_header(table, &row);
		return 0;
	}
	if (directions->count == limit)
		return failure(E2BIG,
			       "is past the limit of %u positions; use fewer",
			       limit);
	return read_row(&directions->toward[directions->count++], table, &row);
}

static int read_text(struct directions *directions,
		     const struct file_view *view, u32 limit)
{
	struct text_file file __free(text_file) = { 0 };
	int err = text_file_decode(&file, view->data, view->size, MAX_MIB);
	struct table table = { 0 };

	if (err)
		return err;
	directions->toward = alloc_array(struct vector, limit);
	if (!directions->toward)
		return -ENOMEM;
	for (u32 i = 0; i < file.count; i++) {
		err = read_line(directions, &table, file.line[i].text, limit);
		if (err)
			return text_line_failure(&file.line[i], err);
	}
	if (!directions->count)
		return failure(
			ENODATA,
			"has no positions; give azimuth and elevation, or x y z, on each line");
	return 0;
}

int directions_file_read(struct directions *directions, const char *path,
			 u32 limit)
{
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	err = read_text(directions, &view, limit);
	return err ? failure_in(path, err) : 0;
}
