/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding and reading local files. */
#ifndef PINNA_BASE_FILE_H
#define PINNA_BASE_FILE_H

#include "base/cleanup.h"
#include "base/types.h"

/**
 * struct file_view - a whole file in memory; pages are read when touched
 * @data: its bytes
 * @size: how many
 */
struct file_view {
	const u8 *data;
	size_t size;
};

/**
 * file_view_open() - map a file
 * @view: zeroed; receives it
 * @path: a regular file that is not empty; a pipe is refused without waiting
 *
 * Return: 0 or a negative errno.
 */
int file_view_open(struct file_view *view, const char *path);
void file_view_release(struct file_view *view);
DEFINE_FREE(file_view, struct file_view, file_view_release(&_T))

/**
 * file_find_shared() - look in $XDG_DATA_DIRS, /usr/local/share and /usr/share
 * @name: a path below those
 *
 * Return: the path, to be freed, or NULL.
 */
char *file_find_shared(const char *name);

/* Makes a private folder in $TMPDIR. Returns its path, or NULL with a message. */
char *file_make_scratch(void);

/* Deletes that folder and the files in it, and frees @path, which may be NULL. */
void file_remove_scratch(char *path);
DEFINE_FREE(scratch, char *, file_remove_scratch(_T))

/* Whether both paths lead to one regular file. */
bool file_is_same(const char *one, const char *other);

/* What follows the last slash of @path. */
const char *file_base_name(const char *path);

#endif
