/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Small files of JSON, which people may edit. Functions return 0 or a negative errno. */
#ifndef PINNA_IO_TEXT_JSON_FILE_H
#define PINNA_IO_TEXT_JSON_FILE_H

#include "base/json.h"

#define JSON_FILE_MAX_KIB 64

/* In any encoding of a text. Fails with -EBADMSG for any fault in the content. */
int json_file_read(json_t **root, const char *path);

/* Replaces @path atomically. A NULL @root stands for a failed allocation. */
int json_file_write(const json_t *root, const char *path);

#endif
