// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <strings.h>

#include "base/file.h"
#include "core/front_end.h"
#include "core/library.h"
#include "core/quiz/heads.h"
#include "web/hutubs.h"

struct head_name {
	char text[16];
};

static struct head_name name_of(const struct hutubs_file *file)
{
	struct head_name name;

	snprintf(name.text, sizeof(name.text), HUTUBS_PREFIX "%u",
		 file->subject);
	return name;
}

static const struct hutubs_file *find(const char *name)
{
	for (size_t i = 0; i < HUTUBS_FILES; i++)
		if (!strcasecmp(name, name_of(&hutubs_files[i]).text))
			return &hutubs_files[i];
	return NULL;
}

const char *heads_credit(const char *name, const char *path)
{
	const struct hutubs_file *file = find(name);

	return file && hutubs_is_at(file, path) ? HUTUBS_CREDIT : NULL;
}

/* Sets a bit in @wanted for each file. */
static int choose(u64 *wanted, char *const *names)
{
	*wanted = *names ? 0 : BIT_ULL(HUTUBS_FILES) - 1;
	for (; *names; names++) {
		const struct hutubs_file *file = find(*names);

		if (!file)
			return failure(
				EUSAGE,
				"no head to download is called '%.80s'; give a name such as %s, or none for all",
				*names, name_of(hutubs_files).text);
		*wanted |= BIT_ULL(file - hutubs_files);
	}
	return 0;
}

static int get_one(const struct hutubs_file *file, int number, int total,
		   int *fetched)
{
	char *path __free(free) = NULL;
	char url[DOWNLOAD_URL_BYTES];
	int err = pause_or_stop(0) ?:
				     library_head_path(&path, name_of(file).text);

	if (err || hutubs_is_at(file, path))
		return err;
	hutubs_url(url);
	if (!(*fetched)++)
		say("Downloading from %s", url);
	say("%2d of %d: %s", number, total, name_of(file).text);
	return file_make_folders(path, 0700) ?: hutubs_fetch(file, path);
}

int heads_get(char *const *names)
{
	int total, number = 0, fetched = 0;
	u64 wanted;
	int err = choose(&wanted, names);

	total = __builtin_popcountll(wanted);
	for (size_t i = 0; !err && i < HUTUBS_FILES; i++)
		if (wanted & BIT_ULL(i))
			err = get_one(&hutubs_files[i], ++number, total,
				      &fetched);
	if (err)
		return err;
	say("%d new, and %d there already. They are from " HUTUBS_CREDIT ".",
	    fetched, total - fetched);
	say("pinna quiz finds the one that suits you.");
	return 0;
}
