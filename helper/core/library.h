/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Profiles by name: the user's, then the system's, then the presets; and last the heads. */
#ifndef PINNA_CORE_LIBRARY_H
#define PINNA_CORE_LIBRARY_H

#include "design/profile/preset.h"
#include "design/profile/profile.h"

enum library_shelf {
	LIBRARY_USER,
	LIBRARY_SYSTEM,
	LIBRARY_PRESET,
	LIBRARY_HEAD,
};

/**
 * struct library_entry - what a name stands for
 * @name: clean text
 * @shelf: where it was found
 * @path: its file, or NULL for a preset
 * @preset: its preset, or NULL for a file
 */
struct library_entry {
	char name[PINNA_NAME_BYTES];
	enum library_shelf shelf;
	char *path;
	const struct preset *preset;
};

/**
 * struct library - every name, once, with its first meaning
 * @count: how many
 * @entry: by shelf
 */
struct library {
	size_t count;
	struct library_entry *entry;
};

/* Fills a zeroed @library; no profile is opened. Returns 0 or -ENOMEM. */
int library_read(struct library *library);

/* Adds the SOFA files of @folder, or for NULL of the user's own heads. Returns 0 or -ENOMEM. */
int library_add_heads(struct library *library, const char *folder);

/* Sets @path, to be freed, to where the user's head called @name belongs. */
int library_head_path(char **path, const char *name);

void library_release(struct library *library);
DEFINE_FREE(library, struct library, library_release(&_T))

/**
 * library_resolve() - find out whether SOURCE is a name
 * @library: zeroed; owns the entry
 * @source: SOURCE, or NULL. With a slash it is a path, and no shelf is looked at.
 * @entry: receives the name's meaning, or NULL if @source is to be read as it is
 *
 * Return: 0 or a negative errno, also if it is neither a file nor a name.
 */
int library_resolve(struct library *library, const char *source,
		    const struct library_entry **entry);

/* Returns 0 if a profile can be called @name, or else -EUSAGE. */
int library_check_name(const char *name);

/* Adds or replaces one of the user's profiles. Returns 0 or a negative errno. */
int library_store(const struct profile *profile, const char *name);

#endif
