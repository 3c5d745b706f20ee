// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <libgen.h>
#include <sys/file.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/output.h"
#include "base/text.h"
#include "io/database_file.h"
#include "io/eq/headphones_file.h"
#include "io/profile/profile_file.h"
#include "io/source_file.h"

#define TAG_LIST "LIST"
#define TAG_HEAD "HEAD"
#define TAG_HEADPHONES "PHON"

static const struct chunk_format format = {
	.magic = { 0x89, 'P', 'I', 'N', 'D', 'B', '\r', '\n' },
	.version = 1,
	.noun = "database",
	.maker = "pinna db import",
	.if_damaged = "copy it again, or import into a new one",
	.if_large = "use fewer people or shorter responses",
	.max_chunks = CHUNKS_READER_ROOM,
};

_Static_assert(2 * DATABASE_MAX_PEOPLE < CHUNKS_READER_ROOM,
	       "a full database can be read");

static void take_source(struct source *source, struct profile *profile)
{
	*source = profile->source;
	profile->source = (struct source){ 0 };
}

static int parse_source(struct source *source, struct chunk_reader *reader,
			const char *tag)
{
	const struct chunk *chunk = chunk_take(reader, tag);
	struct profile profile __free(profile) = { 0 };
	int err = chunk ? profile_parse(&profile, chunk->data, chunk->size) :
			  -EBADMSG;

	take_source(source, &profile);
	if (!err || err == -ENOMEM || err == -EPROTO)
		return err;
	return failure_damaged_as(&format, tag);
}

static int parse_person(struct database *database, struct chunk_reader *reader,
			const json_t *row)
{
	const char *name = json_string_value(json_object_get(row, "name"));
	struct person person __free(person) = { 0 };
	int err;

	if (!name || database_check_name(name) || database_find(database, name))
		return failure_damaged_as(&format, TAG_LIST);
	text_copy_clean(person.name, sizeof(person.name), name);
	err = parse_source(&person.head, reader, TAG_HEAD);
	if (!err)
		err = parse_source(&person.headphones, reader, TAG_HEADPHONES);
	if (!err)
		err = database_check_head(&person.head);
	if (!err)
		err = database_check_headphones(&person.headphones);
	return err ? failure_in(name, err) : database_insert(database, &person);
}

int database_parse(struct database *database, const u8 *data, size_t size)
{
	json_t *list __free(json) = NULL;
	struct chunk_reader reader;
	const struct chunk *chunk;
	const json_t *people;
	int err = chunk_reader_open(&reader, &format, data, size);

	if (err)
		return err;
	chunk = chunk_take(&reader, TAG_LIST);
	err = chunk ? chunk_get_json(chunk, &list) : 0;
	if (err == -E2BIG)
		return err;
	people = json_object_get(list, "people");
	if (!json_is_array(people))
		return failure_damaged_as(&format, TAG_LIST);
	if (json_array_size(people) > DATABASE_MAX_PEOPLE)
		return failure(
			E2BIG,
			"the database is past the limit of %u people; %s",
			DATABASE_MAX_PEOPLE, format.if_damaged);
	for (size_t i = 0; !err && i < json_array_size(people); i++)
		err = parse_person(database, &reader,
				   json_array_get(people, i));
	return err ? err : chunk_reader_finish(&reader);
}

int database_read(struct database *database, const char *path)
{
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	err = database_parse(database, view.data, view.size);
	return err ? failure_in(path, err) : 0;
}

/* The lock is on the folder: the file may not exist yet, and each write replaces it. */
int database_begin_change(struct database *database, const char *path,
			  int *lock)
{
	char *real __free(free) = realpath(path, NULL);

	if (!real)
		real = alloc_printf("%s", path);
	if (!real)
		return -ENOMEM;
	*lock = open(dirname(real), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (*lock < 0)
		return failure_errno(path, "write");
	if (flock(*lock, LOCK_EX))
		return failure_errno(path, "lock");
	if (access(path, F_OK) && errno == ENOENT)
		return 0;
	return database_read(database, path);
}

static void put_source(struct chunk_writer *writer, const char *tag,
		       const struct source *source)
{
	struct chunk_writer inner __free(chunk_writer) = { 0 };
	struct profile borrowed = { .source = *source };

	design_options_init(&borrowed.options);
	if (!writer->err)
		writer->err = profile_serialise(&borrowed, &inner);
	chunk_put_bytes(writer, tag, inner.data, inner.size);
}

static json_t *list_to_json(const struct database *database)
{
	json_t *people __free(json) = json_array();

	for (u32 i = 0; i < database->count; i++)
		if (json_array_append_new(people,
					  json_pack("{s:s}", "name",
						    database->person[i].name)))
			return NULL;
	return json_pack("{s:O}", "people", people);
}

int database_write(const struct database *database, const char *path)
{
	struct chunk_writer writer __free(chunk_writer) = { .format = &format };
	int err;

	chunk_put_json(&writer, TAG_LIST, list_to_json(database));
	for (u32 i = 0; i < database->count; i++) {
		put_source(&writer, TAG_HEAD, &database->person[i].head);
		put_source(&writer, TAG_HEADPHONES,
			   &database->person[i].headphones);
	}
	err = chunk_writer_finish(&writer);
	if (err)
		return failure_in(path, err);
	return output_write_file(path, writer.data, writer.size);
}

int person_read_headphones(struct source *headphones, const char *path)
{
	int err = headphones_file_read(headphones, path);

	if (err)
		return err;
	/* The one kind that a profile stores without the names of speakers. */
	headphones->shape.kind = SOURCE_HEAD;
	err = database_check_headphones(headphones);
	return err ? failure_in(path, err) : 0;
}

int person_read(struct person *person, const char *name, const char *head_path,
		const char *headphones_path)
{
	struct profile profile __free(profile) = { 0 };
	struct design_options options;
	int err = database_check_name(name);

	design_options_init(&options);
	if (!err)
		err = source_file_read(&profile, head_path, &options);
	if (err)
		return err;
	text_copy_clean(person->name, sizeof(person->name), name);
	take_source(&person->head, &profile);
	err = database_check_head(&person->head);
	if (err)
		return failure_in(head_path, err);
	return person_read_headphones(&person->headphones, headphones_path);
}
