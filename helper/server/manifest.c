// SPDX-License-Identifier: GPL-2.0-or-later
/* /v1/assignments: a table of who sits where, which is applied whole or not at all. */
#include <strings.h>

#include "base/alloc.h"
#include "io/text/file.h"
#include "io/text/row.h"
#include "server/handlers.h"

#define MAX_ROWS 20000

/* A title may stand above the header. */
#define HEADER_WITHIN_LINES 8

enum column {
	SEAT,
	LISTENER,
	COLUMNS
};

static const char *const column_names[COLUMNS] = { "seat", "listener" };

/**
 * struct manifest - a table being applied
 * @request: which brought it
 * @separator: between cells
 * @cells: in the header
 * @column: where each is
 * @seen: for each, the identifiers met so far, as keys
 */
struct manifest {
	struct request *request;
	char separator;
	u32 cells;
	u32 column[COLUMNS];
	json_t *seen[COLUMNS];
};

DEFINE_FREE(manifest, struct manifest, json_decref(_T.seen[SEAT]);
	    json_decref(_T.seen[LISTENER]))

static bool read_header(struct manifest *manifest, const struct text_line *line)
{
	struct text_row row;
	u32 found = 0;

	manifest->separator = text_row_separator(line->text);
	text_row_split(&row, line->text - line->indent, manifest->separator);
	manifest->cells = row.count;
	for (u32 cell = 0; cell < row.count; cell++) {
		for (u32 i = 0; i < COLUMNS; i++) {
			if (!strcasecmp(row.cell[cell], column_names[i])) {
				manifest->column[i] = cell;
				found |= 1U << i;
			}
		}
	}
	return found == (1U << COLUMNS) - 1;
}

/* Enters the listener or the seat, if it is new. */
static int meet(struct manifest *manifest, enum column column, const char *id)
{
	struct request *request = manifest->request;
	int err = request_check_id(request, column_names[column], id);

	if (err)
		return err;
	if (json_object_get(manifest->seen[column], id))
		return refuse(request, MHD_HTTP_BAD_REQUEST,
			      "the %s '%s' is named twice; keep one row",
			      column_names[column], id);
	if (json_object_set_new(manifest->seen[column], id, json_true()))
		return failure_memory();
	return column == SEAT ? store_add_seat(request->server->db, id) :
				store_add_listener(request->server->db, id);
}

static bool has_open_quote(const char *line)
{
	bool open = false;

	for (; *line; line++)
		open ^= *line == '"';
	return open;
}

static int apply_row(struct manifest *manifest, const struct text_line *line)
{
	bool open_quote = has_open_quote(line->text);
	const char *id[COLUMNS] = { NULL };
	struct text_row row;

	/* As at the end of a table that was copied from a page. */
	if (!strcmp(line->text, "```"))
		return 0;
	text_row_split(&row, line->text - line->indent, manifest->separator);
	if (open_quote || row.filled > manifest->cells)
		return refuse(
			manifest->request, MHD_HTTP_BAD_REQUEST,
			"the cells do not match the header; put quotes around a cell with a separator or a quote, and keep it on one line");
	for (enum column i = 0; i < COLUMNS; i++) {
		u32 cell = manifest->column[i];
		int err;

		if (cell >= row.count || !*row.cell[cell])
			continue;
		id[i] = row.cell[cell];
		err = meet(manifest, i, id[i]);
		if (err)
			return err;
	}
	return seat_give(manifest->request->server->db, id[SEAT], id[LISTENER]);
}

static int apply_lines(struct manifest *manifest, const struct text_file *text)
{
	u32 limit = min_t(u32, text->count, HEADER_WITHIN_LINES), at = 0;

	while (at < limit && !read_header(manifest, &text->line[at]))
		at++;
	if (at++ == limit)
		return refuse(
			manifest->request, MHD_HTTP_BAD_REQUEST,
			"the manifest has no header; begin it with seat,listener");
	if (text->count - at > MAX_ROWS)
		return refuse(manifest->request, MHD_HTTP_CONTENT_TOO_LARGE,
			      "the manifest has over %u rows; split it",
			      MAX_ROWS);
	for (; at < text->count; at++) {
		int err = apply_row(manifest, &text->line[at]);

		if (err)
			return text_line_failure(&text->line[at], err);
	}
	return 0;
}

/* Runs @first, and then the rows, in one transaction. */
static int apply(struct request *request, const char *first)
{
	struct manifest manifest __free(manifest) = {
		.request = request,
		.seen = { json_object(), json_object() },
	};
	struct text_file text __free(text_file) = { 0 };
	sqlite3 *db = request->server->db;
	json_t *counts __free(json) = NULL;
	int err = text_file_decode(&text, request->body, request->size,
				   SEAT_MAX_MANIFEST_MIB);

	if (err)
		return refuse_as(request, MHD_HTTP_BAD_REQUEST, err);
	err = store_script(db, "BEGIN IMMEDIATE");
	if (!err)
		err = store_script(db, first);
	err = store_end(db, err ? err : apply_lines(&manifest, &text));
	if (err)
		return err;
	counts = json_pack("{si si sb}", "seats",
			   (int)json_object_size(manifest.seen[SEAT]),
			   "listeners",
			   (int)json_object_size(manifest.seen[LISTENER]),
			   "guessed_encoding", text.guessed);
	return reply_json(request, MHD_HTTP_OK, counts);
}

int manifest_merge(struct request *request)
{
	return apply(request, "");
}

int manifest_replace(struct request *request)
{
	return apply(request, "UPDATE seats SET listener = NULL");
}
