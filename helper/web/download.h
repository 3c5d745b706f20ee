/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fetching a published file. Pinna does so only when a command asks for it. */
#ifndef PINNA_WEB_DOWNLOAD_H
#define PINNA_WEB_DOWNLOAD_H

#include "base/cleanup.h"
#include "base/types.h"

/**
 * struct download - a file in memory; the caller sets the first two, and zeroes the rest
 * @max_bytes: the limit on it
 * @variable: of the environment, which names another server; for messages
 * @data: its bytes; any that it has beforehand, from malloc(), are taken for its start
 * @size: how many
 */
struct download {
	size_t max_bytes;
	const char *variable;
	u8 *data;
	size_t size;
};

DEFINE_FREE(download, struct download, free(_T.data))

/**
 * download_get() - fetch all of a file that is no web page
 * @download: receives it
 * @url: of http or https; a redirection must keep to the same
 *
 * Return: 0, -ENOENT if the server has no such file, -EIO if @download has only a start of
 * it, -ESPIPE if the server would not go on from there, or another negative errno.
 */
int download_get(struct download *download, const char *url);

#define DOWNLOAD_URL_BYTES 1024

/* Writes the URL in the environment's @variable, or else @usual, without a slash at its end. */
void download_base_url(char url[DOWNLOAD_URL_BYTES], const char *variable,
		       const char *usual);

/* Returns @text, to be freed, with %XX for all but letters, digits, "-._~" and those in @kept. */
char *download_escape(const char *text, const char *kept);

#endif
