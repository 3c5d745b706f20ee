/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Measured heads from the HUTUBS database. */
#ifndef PINNA_WEB_HUTUBS_H
#define PINNA_WEB_HUTUBS_H

#include "web/download.h"

#define HUTUBS_FILES 40
#define HUTUBS_MEGABYTES 66
#define HUTUBS_CREDIT \
	"HUTUBS, by F. Brinkmann et al. (TU Berlin, Huawei, Sennheiser), CC BY 4.0"

/* How the name of each begins; its subject's number follows. */
#define HUTUBS_PREFIX "pp"

struct hutubs_file {
	u32 subject;
	const char *sha256;
};

extern const struct hutubs_file hutubs_files[HUTUBS_FILES];

void hutubs_url(char url[DOWNLOAD_URL_BYTES]);

/* Whether @path holds exactly that file. */
bool hutubs_is_at(const struct hutubs_file *file, const char *path);

/*
 * Puts @file at @path, whole and checked or not at all. What a cut download has brought is
 * kept beside it for the next try. Returns 0 or a negative errno.
 */
int hutubs_fetch(const struct hutubs_file *file, const char *path);

#endif
