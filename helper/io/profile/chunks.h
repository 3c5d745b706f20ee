/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The container of a profile and of a database: a header, tagged chunks and a
 * checksum. See docs/reference/formats.md. Messages lack the file's name.
 */
#ifndef PINNA_IO_PROFILE_CHUNKS_H
#define PINNA_IO_PROFILE_CHUNKS_H

#include "base/json.h"
#include "base/types.h"

#define CHUNKS_MAX_BYTES (320U << 20)
#define CHUNKS_MAX_JSON_BYTES (1U << 20)
#define CHUNKS_MAX_COUNT 256
#define CHUNKS_READER_ROOM 1024

/**
 * struct chunk_format - a kind of file in this container
 * @magic: its first bytes
 * @version: the one that is written, and the only one read
 * @noun: what messages call it
 * @maker: the command that makes one
 * @if_damaged: the cure for damage
 * @if_large: the cure for too many bytes
 * @max_chunks: at most CHUNKS_READER_ROOM
 */
struct chunk_format {
	u8 magic[8];
	u32 version;
	const char *noun;
	const char *maker;
	const char *if_damaged;
	const char *if_large;
	u32 max_chunks;
};

extern const struct chunk_format chunk_profile_format;

/**
 * struct chunk - one chunk of a file in memory
 * @tag: four characters, not terminated
 * @data: the payload
 * @size: its length in bytes
 * @taken: whether the reader has asked for it
 */
struct chunk {
	const char *tag;
	const u8 *data;
	u32 size;
	bool taken;
};

/**
 * struct chunk_reader - the chunks of a file; it borrows the file's bytes
 * @format: what the file is
 * @count: how many
 * @chunk: in the file's order
 */
struct chunk_reader {
	const struct chunk_format *format;
	u32 count;
	struct chunk chunk[CHUNKS_READER_ROOM];
};

/* Of a profile. Also true of a file that ends within the magic number. */
bool chunks_have_magic(const u8 *data, size_t size);

/* Checks the header, the checksum and the framing. Returns 0 or a negative errno. */
int chunk_reader_open(struct chunk_reader *reader,
		      const struct chunk_format *format, const u8 *data,
		      size_t size);

bool chunk_is_present(const struct chunk_reader *reader, const char *tag);

/* Returns the first chunk with @tag that has not been taken, or NULL. */
const struct chunk *chunk_take(struct chunk_reader *reader, const char *tag);

/* Fails if a chunk that must be understood has not been taken. */
int chunk_reader_finish(const struct chunk_reader *reader);

/* Parses a chunk that holds a JSON object. Returns 0 or a negative errno. */
int chunk_get_json(const struct chunk *chunk, json_t **object);

/* Takes and parses a chunk that must be there. Likewise. */
int chunk_take_json(struct chunk_reader *reader, const char *tag,
		    json_t **object);

/* Copies all the floats of a chunk, whose size the caller has checked. */
void chunk_get_floats(const struct chunk *chunk, void *values);

/* Reports that the part called @what is missing or wrong. */
#define failure_damaged_as(format, what)                                     \
	failure(EBADMSG, "the %s is damaged (%s); %s", (format)->noun, what, \
		(format)->if_damaged)
#define failure_damaged(what) failure_damaged_as(&chunk_profile_format, what)

/**
 * struct chunk_writer - a file growing in memory; zero it to start
 * @format: what it is; NULL for a profile
 * @data: its bytes
 * @size: how many
 * @err: the first failure; once it is set, calls do nothing
 */
struct chunk_writer {
	const struct chunk_format *format;
	u8 *data;
	size_t size;
	int err;
};

/* Takes over @object; NULL stands for a failed allocation. */
void chunk_put_json(struct chunk_writer *writer, const char *tag,
		    json_t *object);
void chunk_put_bytes(struct chunk_writer *writer, const char *tag,
		     const void *data, size_t size);
void chunk_put_floats(struct chunk_writer *writer, const char *tag,
		      const void *values, size_t count);

/* Completes the file. Returns 0, or the first failure. */
int chunk_writer_finish(struct chunk_writer *writer);

DEFINE_FREE(chunk_writer, struct chunk_writer, free(_T.data))

#endif
