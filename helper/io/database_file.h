/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A database as a file; see docs/reference/formats.md. Functions return 0 or a negative errno. */
#ifndef PINNA_IO_DATABASE_FILE_H
#define PINNA_IO_DATABASE_FILE_H

#include "match/database.h"

/* Fills a zeroed @database from any bytes at all; the message lacks the file's name. */
int database_parse(struct database *database, const u8 *data, size_t size);

int database_read(struct database *database, const char *path);

/**
 * database_begin_change() - wait for other writers, and read a database
 * @database: zeroed; stays empty if there is no file yet
 * @path: the file
 * @lock: -1; receives a descriptor, to be closed after database_write()
 *
 * Return: 0 or a negative errno.
 */
int database_begin_change(struct database *database, const char *path,
			  int *lock);

/* Replaces @path atomically, so that readers need no lock. */
int database_write(const struct database *database, const char *path);

/* Reads the two files of a zeroed @person, and checks that they suit a database. */
int person_read(struct person *person, const char *name, const char *head_path,
		const char *headphones_path);

/* As headphones_file_read(), and checks that they can be matched. */
int person_read_headphones(struct source *headphones, const char *path);

#endif
