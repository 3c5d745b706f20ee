/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Changing a database of people. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_DATABASE_H
#define PINNA_CORE_DATABASE_H

#include "base/types.h"

/* The options of pinna db add. */
struct db_args {
	const char *hrtf;
	const char *headphones;
	const char *subject;
	bool replace;
};

int db_add(const char *path, const struct db_args *args);
int db_import(const char *path, const char *folder, bool replace);

/* @names ends with NULL. */
int db_remove(const char *path, char *const *names);

#endif
