/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Writing a file whole or not at all. The data go to a temporary file, which
 * can always seek. On commit it replaces a regular file by rename, behind any
 * symbolic links and with the old permissions; to a pipe, a device or "-"
 * (standard output) it is copied.
 */
#ifndef PINNA_BASE_OUTPUT_H
#define PINNA_BASE_OUTPUT_H

#include "base/cleanup.h"
#include "base/types.h"

/**
 * struct output - a file being written
 * @path: as the user gave it; NULL until it is opened
 * @fd: where to write
 * @stream_fd: the pipe or device, or -1
 * @target: the regular file to replace, or NULL
 * @folder: the one that holds the temporary file
 * @temporary: that file's path, or NULL while it has none
 */
struct output {
	const char *path;
	int fd;
	int stream_fd;
	char *target;
	char *folder;
	char *temporary;
};

/* These return 0 or a negative errno. @path must outlive @output. */
int output_open(struct output *output, const char *path);
int output_commit(struct output *output);

/* Without a commit before it, this leaves no trace. */
void output_release(struct output *output);
DEFINE_FREE(output, struct output, output_release(&_T))

/* Writes all of @data to @fd; @path is for the message. */
int output_write_all(const char *path, int fd, const u8 *data, size_t size);

/* Opens, writes and commits. */
int output_write_file(const char *path, const void *data, size_t size);

#endif
