// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <strings.h>

#include "io/text/level_header.h"

static const char *const hz_names[] = { "frequency", "freq", "hz", NULL };

static const char *const db_names[][7] = {
	[LEVEL_UNNAMED] = { "db", "level", "gain", "magnitude", "amplitude",
			    "response" },
	[LEVEL_MEASUREMENT] = { "raw", "spl", "measurement" },
	[LEVEL_CORRECTION] = { "equalization", "equalisation", "correction" },
};

static const char *const ear_names[PINNA_EARS][3] = { { "left", "l" },
						      { "right", "r" } };

bool level_header_is_named(const char *cell, const char *const *names)
{
	for (; *names; names++) {
		size_t length = strlen(*names);

		if (!strncasecmp(cell, *names, length) &&
		    !isalnum((u8)cell[length]) && cell[length] != '_')
			return true;
	}
	return false;
}

static bool is_word(const char *word, size_t length, const char *const *names)
{
	for (; *names; names++)
		if (strlen(*names) == length &&
		    !strncasecmp(word, *names, length))
			return true;
	return false;
}

/* Returns the ear that @cell names, or 0. @rest gets its other words. */
static char split_ear(const char *cell, char *rest, size_t size)
{
	size_t used = 0;
	char ear = 0;

	while (*cell) {
		size_t length = 0;

		while (isalnum((u8)cell[length]))
			length++;
		if (is_word(cell, length, ear_names[0]) ||
		    is_word(cell, length, ear_names[1])) {
			ear = (char)toupper((u8)*cell);
			while (used && !isalnum((u8)rest[used - 1]))
				used--;
			for (cell += length;
			     !used && *cell && !isalnum((u8)*cell);)
				cell++;
			continue;
		}
		for (length += !length; length; length--, cell++)
			if (used + 1 < size)
				rest[used++] = *cell;
	}
	rest[used] = '\0';
	return ear;
}

/* An empty cell belongs to the one before it, as when a spreadsheet has merged them. */
void level_header_read_title(struct level_ears *ears,
			     const struct text_row *row)
{
	char rest[64], ear = 0;

	for (u32 i = 0; i < TEXT_ROW_MAX_CELLS; i++) {
		if (i < row->count && *row->cell[i])
			ear = split_ear(row->cell[i], rest, sizeof(rest));
		ears->of[i] = ear;
	}
}

/* An ear's name alone heads its levels too. Each level goes with the last frequency before it. */
static bool read_role(struct level_columns *columns, const struct text_row *row,
		      const struct level_ears *above, enum level_role role)
{
	int hz = -1, first_hz = -1, found[PINNA_EARS + 1][2], levels = 0;

	memset(found, -1, sizeof(found));
	for (int i = 0; i < (int)row->count; i++) {
		char rest[64] = "";
		char own = split_ear(row->cell[i], rest, sizeof(rest));
		int ear = own ?: above->of[i];

		if (level_header_is_named(rest, hz_names)) {
			hz = i;
			first_hz = first_hz < 0 ? i : first_hz;
		} else if (level_header_is_named(rest, db_names[role]) ||
			   (own && !*rest && role == LEVEL_UNNAMED)) {
			if (!levels++)
				memcpy(found[PINNA_EARS], (int[]){ hz, i },
				       sizeof(*found));
			if (ear && found[ear == 'R'][1] < 0)
				memcpy(found[ear == 'R'], (int[]){ hz, i },
				       sizeof(*found));
		}
	}
	if (first_hz < 0 || !levels)
		return false;
	*columns = (struct level_columns){
		role, found[0][1] >= 0 && found[1][1] >= 0 ? PINNA_EARS : 1,
		.cells = row->filled
	};
	columns->has_more = levels > (int)columns->ears;
	for (u32 ear = 0; ear < columns->ears; ear++) {
		const int *pair = found[columns->ears == 1 ? PINNA_EARS : ear];

		columns->hz[ear] = pair[0] < 0 ? first_hz : pair[0];
		columns->db[ear] = pair[1];
	}
	return true;
}

bool level_header_read(struct level_columns *columns,
		       const struct text_row *row,
		       const struct level_ears *above, enum level_role wanted)
{
	return read_role(columns, row, above, wanted) ||
	       read_role(columns, row, above,
			 wanted == LEVEL_CORRECTION ? LEVEL_MEASUREMENT :
						      LEVEL_CORRECTION) ||
	       read_role(columns, row, above, LEVEL_UNNAMED);
}
