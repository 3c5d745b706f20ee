// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/file.h"
#include "io/eq/windows_path.h"

/* Respells @part, the end of @path. Of several matches the lowest is taken. */
static void match_case(const char *path, char *part)
{
	char *folder __free(free) =
		alloc_printf("%.*s.", (int)(part - path), path);
	DIR *listing __free(listing) = folder ? opendir(folder) : NULL;
	const struct dirent *entry;
	bool found = false;

	while (listing && (entry = readdir(listing))) {
		if (strcasecmp(entry->d_name, part) != 0 ||
		    (found && strcmp(entry->d_name, part) > 0))
			continue;
		memcpy(part, entry->d_name, strlen(part) + 1);
		found = true;
	}
}

char *windows_path_resolve(const char *beside, const char *name)
{
	int kept = *name == '/' ? 0 : (int)(file_base_name(beside) - beside);
	char *path = alloc_printf("%.*s%.*s", kept, beside, PATH_MAX, name);

	if (!path)
		return NULL;
	for (char *part = path + kept;;) {
		char *end = part + strcspn(part, "/\\");
		bool last = !*end;

		*end = '\0';
		if (*part && access(path, F_OK))
			match_case(path, part);
		if (last)
			return path;
		*end = '/';
		part = end + 1;
	}
}
