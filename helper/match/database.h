/* SPDX-License-Identifier: GPL-2.0-or-later */
/* People whose heads and headphone responses were both measured; see docs/reference/match.md. */
#ifndef PINNA_MATCH_DATABASE_H
#define PINNA_MATCH_DATABASE_H

#include "design/source/source.h"

#define DATABASE_MAX_PEOPLE 500
#define DATABASE_NAME_BYTES 64

/* Matching listens up to 15 kHz. */
#define DATABASE_MIN_RATE 32000

/* A head covers a direction that is no further than this from its measured area. */
#define DATABASE_MAX_MISS_DEG 15

/**
 * struct person - an entry
 * @name: clean text; letter case tells no two apart
 * @head: the responses to speakers
 * @headphones: a measurement for each time that they were put on
 */
struct person {
	char name[DATABASE_NAME_BYTES];
	struct source head;
	struct source headphones;
};

/**
 * struct database - the entries; zeroed, it is empty
 * @count: how many
 * @person: by name, with numbers in their natural order
 */
struct database {
	u32 count;
	struct person *person;
};

/* These return 0 or a negative errno; the message lacks the file's name. */
int database_check_name(const char *name);
int database_check_head(const struct source *head);
int database_check_headphones(const struct source *headphones);

/* Takes over @person, whose name is new, and leaves it zeroed. */
int database_insert(struct database *database, struct person *person);

/* Returns the entry called @name, or NULL. */
struct person *database_find(const struct database *database, const char *name);
void database_remove(struct database *database, struct person *person);

bool person_has_same_data(const struct person *one, const struct person *other);

void person_release(struct person *person);
DEFINE_FREE(person, struct person, person_release(&_T))

void database_release(struct database *database);
DEFINE_FREE(database, struct database, database_release(&_T))

#endif
