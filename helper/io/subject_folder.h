/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pairing the files of a folder by the subject in their names. */
#ifndef PINNA_IO_SUBJECT_FOLDER_H
#define PINNA_IO_SUBJECT_FOLDER_H

#include <limits.h>

#include "base/cleanup.h"
#include "base/types.h"

enum subject_role {
	SUBJECT_HEAD,
	SUBJECT_HEADPHONES,
	SUBJECT_ROLES,
};

/**
 * struct subject - someone's files
 * @name: a file's name without the words that say what it holds
 * @path: by &enum subject_role: the best file, or NULL
 * @rank: of each; the lower, the better
 */
struct subject {
	char name[NAME_MAX + 1];
	char *path[SUBJECT_ROLES];
	u32 rank[SUBJECT_ROLES];
};

/**
 * struct subjects - those of a folder
 * @count: how many
 * @subject: in the order of their first files
 */
struct subjects {
	u32 count;
	struct subject *subject;
};

/* Writes the subject of the file at @path into NAME_MAX + 1 bytes at @name. */
void subject_name(char *name, const char *path);

/*
 * Fills zeroed @subjects from @folder and two levels below it, with a notice for
 * each measurement that it cannot place. Returns 0 or a negative errno.
 */
int subjects_find(struct subjects *subjects, const char *folder);

void subjects_release(struct subjects *subjects);
DEFINE_FREE(subjects, struct subjects, subjects_release(&_T))

#endif
