// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/home.h"
#include "base/output.h"
#include "base/text.h"
#include "io/profile/correction_file.h"
#include "io/profile/eq_chunks.h"

#define TAG_ABOUT "NAME"

static const struct chunk_format format = {
	.magic = { 0x89, 'P', 'I', 'N', 'E', 'Q', '\r', '\n' },
	.version = 1,
	.noun = "correction",
	.maker = "pinna headphones",
	.if_damaged = "choose it again with pinna headphones",
	.if_large = "use a smaller one",
	.max_chunks = CHUNKS_MAX_COUNT,
};

static const struct eq_tags eq_tags = { "EQST", "EQVL" };

static int parse(struct correction *correction, const struct file_view *view)
{
	json_t *about __free(json) = NULL;
	struct chunk_reader reader;
	const char *name, *credit;
	int err = chunk_reader_open(&reader, &format, view->data, view->size) ?:
			  chunk_take_json(&reader, TAG_ABOUT, &about);

	if (err)
		return err;
	if (json_unpack(about, "{s:s, s:s}", "name", &name, "credit", &credit))
		return failure_damaged_as(&format, TAG_ABOUT);
	text_copy_clean(correction->name, sizeof(correction->name), name);
	text_copy_clean(correction->credit, sizeof(correction->credit), credit);
	correction->hash = hash_add(HASH_START, view->data, view->size);
	return eq_chunks_take(&correction->eq, &reader, &eq_tags) ?:
		       chunk_reader_finish(&reader);
}

int correction_read(struct correction *correction, const char *path)
{
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err == -ENOENT ? 0 : err;
	err = parse(correction, &view);
	return err ? failure_in(path, err) : 0;
}

int correction_write(const struct correction *correction, const char *path)
{
	struct chunk_writer writer __free(chunk_writer) = { .format = &format };
	int err;

	if (!correction->eq.count)
		return home_remove(path);
	chunk_put_json(&writer, TAG_ABOUT,
		       json_pack("{s:s, s:s}", "name", correction->name,
				 "credit", correction->credit));
	eq_chunks_put(&correction->eq, &writer, &eq_tags);
	err = chunk_writer_finish(&writer);
	return err ? failure_in(path, err) :
		     output_write_file(path, writer.data, writer.size);
}
