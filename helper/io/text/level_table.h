/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tables of frequency and level: CSV in its dialects, and REW's exports. */
#ifndef PINNA_IO_TEXT_LEVEL_TABLE_H
#define PINNA_IO_TEXT_LEVEL_TABLE_H

#include "io/text/file.h"
#include "io/text/level_header.h"

/**
 * struct level_table - one column of levels, or one for each ear
 * @role: of the levels
 * @count: of points; 0 if the text is not a table
 * @point: [@count] pairs of Hz and dB, by rising frequency
 * @right: the same for the right ear, if @point is the left one's; or NULL
 */
struct level_table {
	enum level_role role;
	u32 count;
	float (*point)[2];
	float (*right)[2];
};

/* The points of that @ear. */
static inline float (*level_table_of(const struct level_table *table,
				     u32 ear))[2]
{
	return ear && table->right ? table->right : table->point;
}

/**
 * level_table_parse() - read a table, after any title, comments and header
 * @table: zeroed; receives it
 * @file: the text, which is used up
 * @wanted: the column to take if the header names several
 *
 * Return: 0 or a negative errno; the message has the line but not the file.
 */
int level_table_parse(struct level_table *table, struct text_file *file,
		      enum level_role wanted);

/* Orders @count pairs of Hz and dB by frequency. */
void level_points_sort(float (*point)[2], u32 count);

DEFINE_FREE(level_table, struct level_table, free(_T.point))

#endif
