/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * AutoEq's corrections: its index, which is cached, and the files that have been chosen,
 * which are kept. Functions return 0 or a negative errno.
 */
#ifndef PINNA_WEB_AUTOEQ_H
#define PINNA_WEB_AUTOEQ_H

#include "io/eq/autoeq_index.h"
#include "io/profile/correction_file.h"
#include "web/download.h"

/**
 * enum autoeq_access - when the server is asked
 * @AUTOEQ_IF_NEEDED: for what is missing, and for an index that is a month old
 * @AUTOEQ_REFRESH: for everything
 * @AUTOEQ_OFFLINE: never
 */
enum autoeq_access {
	AUTOEQ_IF_NEEDED,
	AUTOEQ_REFRESH,
	AUTOEQ_OFFLINE,
};

/* Where the results are, with no slash at the end; @url has room for AUTOEQ_URL_BYTES. */
#define AUTOEQ_URL_BYTES DOWNLOAD_URL_BYTES
void autoeq_url(char *url);

/* Fills a zeroed @index. Sets @fetched if it is new from the server. */
int autoeq_open(struct autoeq_index *index, enum autoeq_access access,
		bool *fetched);

/* The same with only the results whose files are kept; there may be none. */
int autoeq_open_kept(struct autoeq_index *index);

/* Fills a zeroed @correction, and keeps its file. */
int autoeq_get(struct correction *correction,
	       const struct autoeq_result *result, enum autoeq_access access,
	       bool *fetched);

#endif
