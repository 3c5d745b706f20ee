/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding and reading local files, and making folders. */
#ifndef PINNA_BASE_FILE_H
#define PINNA_BASE_FILE_H

#include <dirent.h>
#include <sys/types.h>

#include "base/cleanup.h"
#include "base/types.h"

/* The largest source, in double precision, takes 512 MiB. */
#define FILE_VIEW_MAX_MIB 640

DEFINE_FREE(listing, DIR *, if (_T) closedir(_T))

/* Refuses a pipe or a device, without waiting. Returns a descriptor or a negative errno. */
int file_open_regular(const char *path);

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
 * @path: a regular file
 *
 * Return: 0, -ENODATA if it is empty, -EFBIG past FILE_VIEW_MAX_MIB, or another
 * negative errno.
 */
int file_view_open(struct file_view *view, const char *path);

/* The same for an open file; @path is for the message. */
int file_view_map(struct file_view *view, int fd, const char *path);

void file_view_release(struct file_view *view);
DEFINE_FREE(file_view, struct file_view, file_view_release(&_T))

/**
 * file_find_shared() - look in $XDG_DATA_DIRS, /usr/local/share and /usr/share
 * @name: a path below those
 *
 * Return: the path, to be freed, or NULL.
 */
char *file_find_shared(const char *name);

/* Makes the folders that lead to @path, with exactly @mode. Returns 0 or a negative errno. */
int file_make_folders(const char *path, mode_t mode);

/* $TMPDIR if that is an absolute path, or else /tmp. */
const char *file_temporary_folder(void);

/* Makes a private folder there. Returns its path, or NULL with a message. */
char *file_make_scratch(void);

/* Deletes that folder and the files in it, and frees @path, which may be NULL. */
void file_remove_scratch(char *path);
DEFINE_FREE(scratch, char *, file_remove_scratch(_T))

/* Whether both paths lead to one regular file. */
bool file_is_same(const char *one, const char *other);

/* What follows the last slash of @path. */
const char *file_base_name(const char *path);

#endif
