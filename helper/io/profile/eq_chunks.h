/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A profile's headphone correction; see docs/reference/formats.md. */
#ifndef PINNA_IO_PROFILE_EQ_CHUNKS_H
#define PINNA_IO_PROFILE_EQ_CHUNKS_H

#include "design/eq/eq.h"
#include "io/profile/chunks.h"

/* The two chunks of one chain. */
struct eq_tags {
	const char *steps;
	const char *values;
};

/* Fills a zeroed @eq, if there is one. Returns 0 or a negative errno. */
int eq_chunks_take(struct eq *eq, struct chunk_reader *reader,
		   const struct eq_tags *tags);

/* Writes nothing for an empty chain. */
void eq_chunks_put(const struct eq *eq, struct chunk_writer *writer,
		   const struct eq_tags *tags);

#endif
