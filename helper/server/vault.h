/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The profiles, each a file that is named after its revision, so that it can be
 * sent to many seats with no copy in memory. A file is on disk before its row,
 * and leaves after it: a crash can only leave one that nobody owns.
 */
#ifndef PINNA_SERVER_VAULT_H
#define PINNA_SERVER_VAULT_H

#include "server/server.h"

/* Makes the folder, and deletes what nobody owns. Returns 0 or a negative errno. */
int vault_init(const struct server *server);

/*
 * For a folder without a database, where vault_init() would delete every profile.
 * Returns 0 if there is none, or else a negative errno.
 */
int vault_check_empty(const struct server *server);

/* To be freed; NULL without memory. */
char *vault_path(const struct server *server, const char *revision);

/* @revision may be NULL. */
void vault_delete(const struct server *server, const char *revision);

#endif
