/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the header of a table of levels says of its columns. */
#ifndef PINNA_IO_TEXT_LEVEL_HEADER_H
#define PINNA_IO_TEXT_LEVEL_HEADER_H

#include "io/text/row.h"

/**
 * enum level_role - what a table's header says that its levels are
 * @LEVEL_UNNAMED: it does not say
 * @LEVEL_MEASUREMENT: what a headphone or a microphone does
 * @LEVEL_CORRECTION: what should be done about it
 */
enum level_role {
	LEVEL_UNNAMED,
	LEVEL_MEASUREMENT,
	LEVEL_CORRECTION,
};

/**
 * struct level_columns - where the numbers are
 * @role: of the levels
 * @ears: 2 if each has levels of its own, or else 1
 * @hz: the column of each one's frequency
 * @db: and of its level
 * @cells: in the header
 * @has_more: other columns hold such levels too, and it does not say whose
 */
struct level_columns {
	enum level_role role;
	u32 ears;
	u32 hz[PINNA_EARS];
	u32 db[PINNA_EARS];
	u32 cells;
	bool has_more;
};

/* The ear that each column belongs to by the lines so far: 'L', 'R' or 0. */
struct level_ears {
	char of[TEXT_ROW_MAX_CELLS];
};

/* Takes note of a title such as "Left,,Right,", which may stand above the header. */
void level_header_read_title(struct level_ears *ears,
			     const struct text_row *row);

/* Returns whether @row is a header, and if so fills in @columns, with the role @wanted if it can. */
bool level_header_read(struct level_columns *columns,
		       const struct text_row *row,
		       const struct level_ears *above, enum level_role wanted);

/* Whether @cell starts with one of @names, which end with NULL. A unit may follow, as in "SPL(dB)". */
bool level_header_is_named(const char *cell, const char *const *names);

#endif
