/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a command calls SOURCE: any supported file, recognised by its content. */
#ifndef PINNA_IO_SOURCE_FILE_H
#define PINNA_IO_SOURCE_FILE_H

#include "design/profile/profile.h"

/* Below the data directories. */
#define DEFAULT_HEAD "libmysofa/default.sofa"

/**
 * source_file_read() - read a file as a profile
 * @profile: zeroed; receives it, with default options unless the file has some
 * @path: the file, or NULL for the default head
 * @options: from the command line, for those that say how to read it
 *
 * Return: 0 or a negative errno.
 */
int source_file_read(struct profile *profile, const char *path,
		     const struct design_options *options);

/* Whether @path can be read, and is a profile. */
bool source_file_is_profile(const char *path);

#endif
