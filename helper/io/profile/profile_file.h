/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A profile as bytes; see docs/reference/formats.md. */
#ifndef PINNA_IO_PROFILE_PROFILE_FILE_H
#define PINNA_IO_PROFILE_PROFILE_FILE_H

#include "design/profile/profile.h"
#include "io/profile/chunks.h"

/**
 * profile_parse() - read a profile from memory
 * @profile: zeroed; receives it
 * @data: any bytes at all; not needed afterwards
 * @size: how many; no allocation is out of proportion to it
 *
 * Return: 0 or a negative errno; the message lacks the file's name.
 */
int profile_parse(struct profile *profile, const u8 *data, size_t size);

/* Leaves the bytes in a zeroed @writer. Returns 0 or a negative errno. */
int profile_serialise(const struct profile *profile,
		      struct chunk_writer *writer);

/* Replaces @path atomically. Returns 0 or a negative errno. */
int profile_write(const struct profile *profile, const char *path);

#endif
