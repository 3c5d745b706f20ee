// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/bytes.h"
#include "base/error.h"
#include "io/profile/chunks.h"

#define WORD_BYTES sizeof(u32)
#define MAGIC_BYTES sizeof(chunk_profile_format.magic)
#define VERSION_AT MAGIC_BYTES
#define SIZE_AT (VERSION_AT + WORD_BYTES)
#define HEADER_BYTES (SIZE_AT + WORD_BYTES)
#define CHUNK_HEADER_BYTES (2 * WORD_BYTES)

/* As in PNG, a transfer that strips the top bit or changes line ends spoils it. */
const struct chunk_format chunk_profile_format = {
	.magic = { 0x89, 'P', 'I', 'N', 'N', 'A', '\r', '\n' },
	.version = 1,
	.noun = "profile",
	.maker = "pinna design",
	.if_damaged = "copy or design it again",
	.if_large = "use a smaller source",
	.max_chunks = CHUNKS_MAX_COUNT,
};

static u64 padded(u64 size)
{
	return (size + WORD_BYTES - 1) / WORD_BYTES * WORD_BYTES;
}

static int too_large(const struct chunk_format *format)
{
	return failure(EFBIG, "the %s is past the limit of %u MiB; %s",
		       format->noun, CHUNKS_MAX_BYTES >> 20, format->if_large);
}

static bool has_magic(const struct chunk_format *format, const u8 *data,
		      size_t size)
{
	return size &&
	       !memcmp(data, format->magic, min_t(size_t, size, MAGIC_BYTES));
}

bool chunks_have_magic(const u8 *data, size_t size)
{
	return has_magic(&chunk_profile_format, data, size);
}

static int check_envelope(const struct chunk_format *format, const u8 *data,
			  size_t size)
{
	if (!has_magic(format, data, size))
		return failure(EMEDIUMTYPE, "not a %s; make one with %s",
			       format->noun, format->maker);
	if (size > CHUNKS_MAX_BYTES)
		return too_large(format);
	if (size < HEADER_BYTES + WORD_BYTES)
		return failure_damaged_as(format, "cut short");
	if (get_le32(data + VERSION_AT) != format->version)
		return failure(
			EPROTO,
			"the %s has format version %u and this program reads %u; update Pinna",
			format->noun, get_le32(data + VERSION_AT),
			format->version);
	if (size != get_le32(data + SIZE_AT))
		return failure_damaged_as(
			format, size < get_le32(data + SIZE_AT) ? "cut short" :
								  "too long");
	if (bytes_crc32(data, size - WORD_BYTES) !=
	    get_le32(data + size - WORD_BYTES))
		return failure_damaged_as(format, "wrong checksum");
	return 0;
}

int chunk_reader_open(struct chunk_reader *reader,
		      const struct chunk_format *format, const u8 *data,
		      size_t size)
{
	int err = check_envelope(format, data, size);
	size_t at = HEADER_BYTES;

	reader->format = format;
	reader->count = 0;
	if (err)
		return err;
	for (size_t end = size - WORD_BYTES; at < end;) {
		struct chunk chunk = { .tag = (const char *)data + at };

		if (end - at < CHUNK_HEADER_BYTES)
			return failure_damaged_as(format, "stray bytes");
		if (reader->count == format->max_chunks)
			return failure(
				E2BIG,
				"the %s is past the limit of %u chunks; %s",
				format->noun, format->max_chunks,
				format->if_damaged);
		chunk.size = get_le32(data + at + WORD_BYTES);
		at += CHUNK_HEADER_BYTES;
		if (padded(chunk.size) > end - at)
			return failure_damaged_as(format,
						  "a chunk runs past the end");
		chunk.data = data + at;
		at += padded(chunk.size);
		reader->chunk[reader->count++] = chunk;
	}
	return 0;
}

const struct chunk *chunk_take(struct chunk_reader *reader, const char *tag)
{
	for (u32 i = 0; i < reader->count; i++) {
		struct chunk *chunk = &reader->chunk[i];

		if (!chunk->taken && !memcmp(chunk->tag, tag, WORD_BYTES)) {
			chunk->taken = true;
			return chunk;
		}
	}
	return NULL;
}

int chunk_reader_finish(const struct chunk_reader *reader)
{
	for (u32 i = 0; i < reader->count; i++) {
		const struct chunk *chunk = &reader->chunk[i];
		bool ignorable = chunk->tag[0] >= 'a' && chunk->tag[0] <= 'z';

		if (!chunk->taken && !ignorable)
			return failure(
				EPROTO,
				"the %s has a chunk '%.4s' that this program cannot use; update Pinna",
				reader->format->noun, chunk->tag);
	}
	return 0;
}

int chunk_get_json(const struct chunk *chunk, json_t **object)
{
	if (chunk->size > CHUNKS_MAX_JSON_BYTES)
		return failure(
			E2BIG,
			"the chunk '%.4s' is past the limit of %u MiB for JSON; get an undamaged copy",
			chunk->tag, CHUNKS_MAX_JSON_BYTES >> 20);
	*object = json_loadb((const char *)chunk->data, chunk->size,
			     JSON_REJECT_DUPLICATES, NULL);
	return json_is_object(*object) ? 0 : failure_damaged("invalid JSON");
}

void chunk_get_floats(const struct chunk *chunk, void *values)
{
	for (size_t at = 0; at + WORD_BYTES <= chunk->size; at += WORD_BYTES) {
		u32 word = get_le32(chunk->data + at);

		memcpy((u8 *)values + at, &word, WORD_BYTES);
	}
}

static const struct chunk_format *format_of(const struct chunk_writer *writer)
{
	return writer->format ? writer->format : &chunk_profile_format;
}

/* Returns @bytes of new, zeroed room at the end, or NULL. */
static u8 *extend(struct chunk_writer *writer, u64 bytes)
{
	size_t at = writer->size ? writer->size : HEADER_BYTES;
	u8 *data;

	if (!writer->err && at + bytes > CHUNKS_MAX_BYTES)
		writer->err = too_large(format_of(writer));
	if (writer->err)
		return NULL;
	data = realloc(writer->data, at + bytes);
	if (!data) {
		writer->err = failure_memory();
		return NULL;
	}
	writer->data = data;
	writer->size = at + bytes;
	return memset(data + at, 0, bytes);
}

/* Returns where the payload goes, or NULL. */
static u8 *put_chunk(struct chunk_writer *writer, const char *tag, u64 size)
{
	u8 *at = extend(writer, CHUNK_HEADER_BYTES + padded(size));

	if (!at)
		return NULL;
	memcpy(at, tag, WORD_BYTES);
	put_le32(at + WORD_BYTES, size);
	return at + CHUNK_HEADER_BYTES;
}

void chunk_put_json(struct chunk_writer *writer, const char *tag,
		    json_t *object)
{
	const size_t flags = JSON_COMPACT | JSON_SORT_KEYS;
	json_t *owned __free(json) = object;
	size_t size = json_dumpb(owned, NULL, 0, flags);
	u8 *payload;

	if (!size && !writer->err)
		writer->err = failure_memory();
	payload = put_chunk(writer, tag, size);
	if (payload && json_dumpb(owned, (char *)payload, size, flags) != size)
		writer->err = failure_memory();
}

void chunk_put_bytes(struct chunk_writer *writer, const char *tag,
		     const void *data, size_t size)
{
	u8 *payload = put_chunk(writer, tag, size);

	if (payload)
		memcpy(payload, data, size);
}

void chunk_put_floats(struct chunk_writer *writer, const char *tag,
		      const void *values, size_t count)
{
	u8 *payload = put_chunk(writer, tag, (u64)count * WORD_BYTES);

	for (size_t at = 0; payload && at < count * WORD_BYTES;
	     at += WORD_BYTES) {
		u32 word;

		memcpy(&word, (const u8 *)values + at, WORD_BYTES);
		put_le32(payload + at, word);
	}
}

int chunk_writer_finish(struct chunk_writer *writer)
{
	u8 *checksum = extend(writer, WORD_BYTES);

	if (!checksum)
		return writer->err;
	memcpy(writer->data, format_of(writer)->magic, MAGIC_BYTES);
	put_le32(writer->data + VERSION_AT, format_of(writer)->version);
	put_le32(writer->data + SIZE_AT, writer->size);
	put_le32(checksum,
		 bytes_crc32(writer->data, writer->size - WORD_BYTES));
	return 0;
}

int chunk_take_json(struct chunk_reader *reader, const char *tag,
		    json_t **object)
{
	const struct chunk *chunk = chunk_take(reader, tag);

	return chunk ? chunk_get_json(chunk, object) : failure_damaged(tag);
}

bool chunk_is_present(const struct chunk_reader *reader, const char *tag)
{
	for (u32 i = 0; i < reader->count; i++)
		if (!memcmp(reader->chunk[i].tag, tag, WORD_BYTES))
			return true;
	return false;
}
