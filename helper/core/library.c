// SPDX-License-Identifier: GPL-2.0-or-later
#include <locale.h>
#include <stdio.h>
#include <sys/stat.h>
#include <wchar.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "core/library.h"
#include "base/home.h"
#include "io/profile/profile_file.h"

#define FOLDER "pinna/profiles"
#define SUFFIX ".pinna"
#define HEADS_FOLDER "pinna/heads"
#define HEADS_SUFFIX ".sofa"

static bool is_name(const char *name)
{
	char clean[PINNA_NAME_BYTES];

	text_copy_clean(clean, sizeof(clean), name);
	return *name && !strcmp(clean, name) && !strchr(".- ", *name) &&
	       !strchr(name, '/');
}

int library_check_name(const char *name)
{
	if (is_name(name))
		return 0;
	return failure(
		EUSAGE,
		"--name cannot be '%.80s'; give up to %d bytes of text without a slash, and start with a letter or digit",
		name, PINNA_NAME_BYTES - 1);
}

/* Letters outside ASCII have cases too, whatever the user's locale is. */
static bool same_name(const char *one, const char *other)
{
	static locale_t unicode;
	wchar_t a[PINNA_NAME_BYTES] = { 0 }, b[PINNA_NAME_BYTES] = { 0 };
	locale_t before;
	bool same;

	if (!unicode)
		unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	if (!unicode)
		return !strcasecmp(one, other);
	before = uselocale(unicode);
	mbstowcs(a, one, PINNA_NAME_BYTES - 1);
	mbstowcs(b, other, PINNA_NAME_BYTES - 1);
	same = !wcscasecmp(a, b);
	uselocale(before);
	return same;
}

static const struct library_entry *find(const struct library *library,
					const char *name)
{
	for (size_t i = 0; i < library->count; i++)
		if (same_name(library->entry[i].name, name))
			return &library->entry[i];
	return NULL;
}

/* Returns a new entry that has only its name and shelf, or NULL. */
static struct library_entry *append(struct library *library, const char *name,
				    enum library_shelf shelf)
{
	struct library_entry *entry = reallocarray(
		library->entry, library->count + 1, sizeof(*entry));

	if (!entry)
		return NULL;
	library->entry = entry;
	entry += library->count++;
	*entry = (struct library_entry){ .shelf = shelf };
	text_copy_clean(entry->name, sizeof(entry->name), name);
	return entry;
}

static int add_file(struct library *library, const char *folder,
		    const char *file, enum library_shelf shelf)
{
	const char *suffix = shelf == LIBRARY_HEAD ? HEADS_SUFFIX : SUFFIX;
	char name[NAME_MAX + 1] = "";
	struct library_entry *entry;

	if (text_ends_with(file, suffix))
		snprintf(name, sizeof(name), "%.*s",
			 (int)(strlen(file) - strlen(suffix)), file);
	/* A head need not be typed to be of use, so any name will do. */
	if (shelf == LIBRARY_HEAD ? !*name || *name == '.' :
				    !is_name(name) || find(library, name))
		return 0;
	entry = append(library, name, shelf);
	if (!entry)
		return failure_memory();
	entry->path = alloc_printf("%s/%s", folder, file);
	return entry->path ? 0 : -ENOMEM;
}

static int add_folder(struct library *library, const char *folder,
		      enum library_shelf shelf)
{
	struct dirent **files __free(free) = NULL;
	int count = scandir(folder, &files, NULL,
			    shelf == LIBRARY_HEAD ? versionsort : alphasort);
	int err = 0;

	if (count < 0 && errno != ENOENT && errno != ENOTDIR) {
		error_set_errno(folder, "list");
		notice("%s", failure_message());
	}
	for (int i = 0; i < count; i++) {
		if (!err)
			err = add_file(library, folder, files[i]->d_name,
				       shelf);
		free(files[i]);
	}
	return err;
}

static int add_system(struct library *library)
{
	const char *chosen = getenv("XDG_DATA_DIRS");
	char *list __free(free) = alloc_printf("%s:/usr/local/share:/usr/share",
					       chosen ? chosen : "");
	int err = list ? 0 : -ENOMEM;

	for (char *rest = list; !err && rest;) {
		const char *data = strsep(&rest, ":");
		char *folder __free(free) = alloc_printf("%s/" FOLDER, data);

		if (!folder)
			return -ENOMEM;
		if (*data == '/')
			err = add_folder(library, folder, LIBRARY_SYSTEM);
	}
	return err;
}

static int add_presets(struct library *library)
{
	for (const struct preset *preset = preset_table; preset->name;
	     preset++) {
		struct library_entry *entry;

		if (find(library, preset->name))
			continue;
		entry = append(library, preset->name, LIBRARY_PRESET);
		if (!entry)
			return failure_memory();
		entry->preset = preset;
	}
	return 0;
}

int library_read(struct library *library)
{
	char *folder __free(free) = NULL;
	int err = 0;

	/* Someone without a home still has the other shelves. */
	if (!home_data_path(&folder, FOLDER))
		err = add_folder(library, folder, LIBRARY_USER);
	if (!err)
		err = add_system(library);
	return err ? err : add_presets(library);
}

int library_add_heads(struct library *library, const char *folder)
{
	char *own __free(free) = NULL;

	if (!folder && home_data_path(&own, HEADS_FOLDER))
		return 0;
	return add_folder(library, folder ?: own, LIBRARY_HEAD);
}

int library_head_path(char **path, const char *name)
{
	char *below __free(free) =
		alloc_printf(HEADS_FOLDER "/%s" HEADS_SUFFIX, name);

	return below ? home_data_path(path, below) : -ENOMEM;
}

void library_release(struct library *library)
{
	for (size_t i = 0; i < library->count; i++)
		free(library->entry[i].path);
	free(library->entry);
	*library = (struct library){ 0 };
}

int library_resolve(struct library *library, const char *source,
		    const struct library_entry **entry)
{
	struct stat info;
	bool exists;
	int err;

	*entry = NULL;
	if (!source || !is_name(source))
		return 0;
	exists = !lstat(source, &info);
	/* Many homes have a folder called Music, which must not hide the preset. */
	if (exists && (stat(source, &info) || !S_ISDIR(info.st_mode)))
		return 0;
	err = library_read(library) ?: library_add_heads(library, NULL);
	*entry = find(library, source);
	if (err || *entry || exists)
		return err;
	return failure(
		ENOENT,
		"%s: cannot open: it is neither a file nor a profile's name; check the path, or see pinna list",
		source);
}

int library_store(const struct profile *profile, const char *name)
{
	struct library library __free(library) = { 0 };
	char *folder __free(free) = NULL;
	char *path __free(free) = NULL;
	const struct library_entry *old;
	int err = library_check_name(name);

	if (!err)
		err = home_data_path(&folder, FOLDER);
	if (!err)
		err = library_read(&library);
	if (err)
		return err;
	old = find(&library, name);
	if (old && old->shelf == LIBRARY_USER)
		return profile_write(profile, old->path);
	path = alloc_printf("%s/%s" SUFFIX, folder, name);
	err = path ? file_make_folders(path, 0700) : -ENOMEM;
	if (!err)
		err = profile_write(profile, path);
	if (!err && old)
		notice("%s now means your own profile; delete %s to undo that",
		       old->name, path);
	return err;
}
