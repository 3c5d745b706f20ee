/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The mutator for a profile or a database. Blind changes seldom get past the sizes and
 * the checksum, so it mostly changes one chunk's payload, and then puts those right.
 */
#ifndef PINNA_FUZZ_CHUNKED_H
#define PINNA_FUZZ_CHUNKED_H

#include "base/bytes.h"
#include "fuzz.h"
#include "io/profile/chunks.h"

#define SIZE_AT 12
#define HEADER_BYTES 16
#define CHUNK_HEADER_BYTES 8
#define WORD_BYTES 4

/* How much a payload may grow in one step. */
#define GROWTH_BYTES 64

static size_t padded(size_t size)
{
	return (size + WORD_BYTES - 1) / WORD_BYTES * WORD_BYTES;
}

/* Returns the offset of a chunk that lies within the file, or 0. */
static size_t pick_chunk(const u8 *data, size_t size, unsigned int *seed)
{
	size_t at = HEADER_BYTES, picked = 0;

	for (int seen = 1; at + CHUNK_HEADER_BYTES <= size; seen++) {
		size_t next = at + CHUNK_HEADER_BYTES +
			      padded(get_le32(data + at + WORD_BYTES));

		if (next > size)
			break;
		if (!(rand_r(seed) % seen))
			picked = at;
		at = next;
	}
	return picked;
}

static size_t mutate_chunk(u8 *data, size_t size, size_t room, size_t at,
			   unsigned int seed)
{
	u8 *payload = data + at + CHUNK_HEADER_BYTES;
	size_t old = get_le32(data + at + WORD_BYTES);
	size_t after = data + size - (payload + padded(old));
	size_t most =
		padded(old) + min_t(size_t, GROWTH_BYTES,
				    (room - size) / WORD_BYTES * WORD_BYTES);
	u8 *copy __free(free) = calloc(most + 1, 1);
	size_t new = old;

	memcpy(copy, payload, old);
	/* A database's chunks are whole profiles. */
	if (chunks_have_magic(copy, old))
		new = LLVMFuzzerCustomMutator(copy, old, most, seed);
	else if (most)
		new = LLVMFuzzerMutate(copy, old, most);
	memmove(payload + padded(new), payload + padded(old), after);
	memcpy(payload, copy, padded(new));
	put_le32(data + at + WORD_BYTES, new);
	return size - padded(old) + padded(new);
}

size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t room,
			       unsigned int seed)
{
	size_t at = rand_r(&seed) % 8 && size <= room ?
			    pick_chunk(data, size, &seed) :
			    0;

	size = at ? mutate_chunk(data, size, room, at, seed) :
		    LLVMFuzzerMutate(data, size, room);
	/* Now and then the checks of the envelope get their turn. */
	if (size >= HEADER_BYTES + WORD_BYTES && rand_r(&seed) % 32) {
		put_le32(data + SIZE_AT, size);
		put_le32(data + size - WORD_BYTES,
			 bytes_crc32(data, size - WORD_BYTES));
	}
	return size;
}

#endif
