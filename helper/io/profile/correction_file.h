/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * An output's correction, with its name and credit; see docs/reference/formats.md. Functions
 * return 0 or a negative errno.
 */
#ifndef PINNA_IO_PROFILE_CORRECTION_FILE_H
#define PINNA_IO_PROFILE_CORRECTION_FILE_H

#include "design/eq/eq.h"

/**
 * struct correction - what evens out one pair of headphones; zeroed, it is none
 * @name: the model, or the file that it was read from; clean text
 * @credit: who measured and published it, or empty; likewise
 * @eq: the filters
 * @hash: of the stored file; 0 if it has not been read from one
 */
struct correction {
	char name[EQ_NAME_BYTES];
	char credit[256];
	struct eq eq;
	u64 hash;
};

DEFINE_FREE(correction, struct correction, eq_release(&_T.eq))

/* Fills a zeroed @correction, or leaves it so if there is no such file. */
int correction_read(struct correction *correction, const char *path);

/* Replaces @path atomically; an empty correction deletes it. */
int correction_write(const struct correction *correction, const char *path);

#endif
