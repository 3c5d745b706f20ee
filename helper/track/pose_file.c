// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "io/text/file.h"
#include "io/text/row.h"
#include "track/pose_file.h"

/* Far past any real time or angle, and far from overflow. */
#define MAX_MAGNITUDE 1e12

#define ROW_CURE "write seconds, yaw, pitch and roll in each row"

enum field {
	TIME,
	YAW,
	PITCH,
	ROLL,
	FIELDS
};

static const char *const field_words[FIELDS][7] = {
	[TIME] = { "time", "seconds", "timestamp", "t", "sec", "s" },
	[YAW] = { "yaw" },
	[PITCH] = { "pitch" },
	[ROLL] = { "roll" },
};

/**
 * struct reader - what is known of a table so far
 * @timeline: its poses
 * @column: where each field is, or -1 for an angle that the header leaves out
 * @cells: the most that a row may have
 * @separator: that of the first row
 */
struct reader {
	struct timeline *timeline;
	int column[FIELDS];
	u32 cells;
	char separator;
};

/* Whether one of @words stands in @cell with no letter beside it. */
static bool has_word(const char *cell, const char *const *words)
{
	for (; *words; words++)
		for (const char *at = cell; (at = strcasestr(at, *words)); at++)
			if ((at == cell || !isalpha((u8)at[-1])) &&
			    !isalpha((u8)at[strlen(*words)]))
				return true;
	return false;
}

static int column_of(const struct text_row *row, enum field field)
{
	for (u32 i = 0; i < row->filled; i++)
		if (has_word(row->cell[i], field_words[field]))
			return (int)i;
	return -1;
}

/* A header names yaw in a cell of its own; any other line of words is a title. */
static bool is_header(const struct text_row *row, char separator)
{
	int yaw = column_of(row, YAW), time = column_of(row, TIME);

	if (separator == ' ' && (time != 0 || row->filled > FIELDS))
		return false;
	return yaw >= 0 && yaw != time && (time >= 0 || row->filled >= FIELDS);
}

static int read_header(struct reader *reader, const struct text_row *row)
{
	static const char *const other_units[] = {
		"ms", "us", "ns", "milliseconds", "rad", "radians", NULL
	};

	for (int field = 0; field < FIELDS; field++) {
		int column = column_of(row, field);

		/* An unknown name will do for a field in its usual place. */
		if (column < 0 && row->filled == FIELDS)
			column = field;
		for (int earlier = 0; column >= 0 && earlier < field; earlier++)
			if (reader->column[earlier] == column)
				return failure(
					EINVAL,
					"the header is unclear; name the columns seconds, yaw, pitch and roll");
		if (column < 0 && field == TIME)
			return failure(
				EINVAL,
				"the header names no time; call that column seconds");
		if (column >= 0 && has_word(row->cell[column], other_units))
			return failure(
				EINVAL,
				"'%.40s' is in another unit; convert it to seconds or degrees",
				row->cell[column]);
		reader->column[field] = column;
	}
	reader->cells = row->filled;
	return 0;
}

static int read_field(const struct reader *reader, const struct text_row *row,
		      enum field field, double *value)
{
	int column = reader->column[field];

	if (column < 0)
		return 0;
	if ((u32)column >= row->filled || !*row->cell[column])
		return failure(EINVAL, "the %s is missing; " ROW_CURE,
			       field_words[field][0]);
	if (!text_row_number(row, column, value) ||
	    fabs(*value) > MAX_MAGNITUDE)
		return failure(EINVAL,
			       "the %s cannot be '%.40s'; give a number of %s",
			       field_words[field][0], row->cell[column],
			       field == TIME ? "seconds" : "degrees");
	return 0;
}

static int read_pose(struct reader *reader, const struct text_row *row)
{
	struct timeline *timeline = reader->timeline;
	double value[FIELDS] = { 0 };

	if (row->filled > reader->cells)
		return failure(EINVAL,
			       "the row has %u cells, not %u; " ROW_CURE
			       ", or name all columns in a header",
			       row->filled, reader->cells);
	for (int field = 0; field < FIELDS; field++) {
		int err = read_field(reader, row, field, &value[field]);

		if (err)
			return err;
	}
	if (timeline->count &&
	    value[TIME] < timeline->point[timeline->count - 1].time_s)
		return failure(
			EINVAL,
			"the time goes back to %g s; sort the rows, and write thousands without a mark",
			value[TIME]);
	timeline->point[timeline->count++] = (struct timed_pose){
		value[TIME],
		{ value[YAW], value[PITCH], value[ROLL] }
	};
	return 0;
}

/* Half of it is enough, so that a bad first row is not skipped as a title. */
static bool looks_like_data(const struct text_row *row)
{
	u32 numbers = 0;
	double number;

	for (u32 i = 0; i < row->filled; i++)
		numbers += text_row_number(row, i, &number);
	return 2 * numbers > row->filled ||
	       (numbers > 1 && 2 * numbers == row->filled);
}

static bool is_comment(const char *text)
{
	return text[0] == '`' || (text[0] == '#' && !text_row_is_error(text));
}

static int read_line(struct reader *reader, char *text)
{
	bool started = reader->timeline->count, comment = is_comment(text);
	char separator = reader->separator;
	struct text_row row;

	text += comment;
	if (!started)
		separator = text_row_separator(text);
	text_row_split(&row, text, separator);
	if (!row.filled)
		return 0;
	if (!comment && (started || looks_like_data(&row))) {
		reader->separator = separator;
		return read_pose(reader, &row);
	}
	if (!started && is_header(&row, separator))
		return read_header(reader, &row);
	return 0;
}

int pose_file_parse(struct timeline *timeline, const u8 *data, size_t size)
{
	struct reader reader = { timeline,
				 { TIME, YAW, PITCH, ROLL },
				 .cells = FIELDS };
	struct text_file file __free(text_file) = { 0 };
	int err = text_file_decode(&file, data, size, POSE_FILE_MAX_MIB);

	if (err)
		return err;
	timeline->point = alloc_array(struct timed_pose, file.count + 1);
	if (!timeline->point)
		return -ENOMEM;
	for (u32 i = 0; i < file.count; i++) {
		err = read_line(&reader, text_make_plain(file.line[i].text));
		if (err)
			return text_line_failure(&file.line[i], err);
	}
	return timeline->count ? 0 :
				 failure(ENODATA, "holds no poses; " ROW_CURE);
}

int pose_file_read(struct timeline *timeline, const char *path)
{
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	err = pose_file_parse(timeline, view.data, view.size);
	return err ? failure_in(path, err) : 0;
}
