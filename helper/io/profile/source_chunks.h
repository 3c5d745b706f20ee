/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A set of measurements in a profile; see docs/reference/formats.md. */
#ifndef PINNA_IO_PROFILE_SOURCE_CHUNKS_H
#define PINNA_IO_PROFILE_SOURCE_CHUNKS_H

#include "design/source/source.h"
#include "io/profile/chunks.h"

/* The chunks of one set, and whether it may have other than two receivers. */
struct source_tags {
	const char *shape;
	const char *positions;
	const char *delays;
	const char *samples;
	const char *origin;
	bool any_receivers;
};

/* Fills a zeroed @source. Returns 0 or a negative errno. */
int source_chunks_take(struct source *source, struct chunk_reader *reader,
		       const struct source_tags *tags);

/* Writes nothing for an empty one. */
void source_chunks_put(const struct source *source, struct chunk_writer *writer,
		       const struct source_tags *tags);

#endif
