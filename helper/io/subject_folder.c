// SPDX-License-Identifier: GPL-2.0-or-later
#include <fts.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "io/subject_folder.h"

#define MAX_LEVEL 3
#define MAX_SUBJECTS 4096
#define SEPARATORS "_- ."

/* What counts against a file; a SOFA file holds every seating of the headphones. */
#define RANK_NOT_SOFA 1
#define RANK_SIMULATED 2

DEFINE_FREE(fts, FTS *, if (_T) fts_close(_T))

/**
 * struct label - what a file's name says
 * @subject: its other words
 * @role: what it holds, or SUBJECT_ROLES if it does not say
 * @rank: as in &struct subject
 */
struct label {
	char subject[NAME_MAX + 1];
	enum subject_role role;
	u32 rank;
};

static bool is_among(const char *word, size_t length, const char *const *list)
{
	for (; *list; list++)
		if (strlen(*list) == length &&
		    !strncasecmp(word, *list, length))
			return true;
	return false;
}

#define AMONG(word, length, ...) \
	is_among(word, length, (const char *const[]){ __VA_ARGS__, NULL })

/* Returns whether @word says what the file holds, and so is no part of the subject. */
static bool take_word(struct label *label, const char *word, size_t length)
{
	if (AMONG(word, length, "hrir", "hrirs", "hrtf", "hrtfs"))
		label->role = SUBJECT_HEAD;
	else if (AMONG(word, length, "hpir", "hpirs", "hptf", "hptfs",
		       "headphone", "headphones"))
		label->role = SUBJECT_HEADPHONES;
	else if (AMONG(word, length, "simulated"))
		label->rank |= RANK_SIMULATED;
	else
		return AMONG(word, length, "measured");
	return true;
}

static struct label read_label(const char *path)
{
	const char *name = file_base_name(path), *end = strrchr(name, '.');
	struct label label = { .role = SUBJECT_ROLES };
	size_t length;

	for (const char *at = name; *at && (!end || at < end); at += length) {
		length = strcspn(at, SEPARATORS);
		if (!length)
			length = 1;
		else if (!take_word(&label, at, length))
			text_append(label.subject, sizeof(label.subject),
				    "%s%.*s", *label.subject ? "_" : "",
				    (int)length, at);
	}
	if (!text_ends_with(name, ".sofa"))
		label.rank |= RANK_NOT_SOFA;
	else if (label.role == SUBJECT_ROLES)
		label.role = SUBJECT_HEAD;
	return label;
}

void subject_name(char *name, const char *path)
{
	struct label label = read_label(path);

	memcpy(name, label.subject, sizeof(label.subject));
}

static int get_subject(struct subjects *subjects, const char *name,
		       struct subject **found)
{
	struct subject *all = subjects->subject;

	for (u32 i = 0; i < subjects->count; i++) {
		*found = &all[i];
		if (!strcasecmp(all[i].name, name))
			return 0;
	}
	if (subjects->count == MAX_SUBJECTS)
		return failure(
			E2BIG,
			"has files of over %u subjects; name a smaller folder",
			MAX_SUBJECTS);
	all = reallocarray(all, subjects->count + 1, sizeof(*all));
	if (!all)
		return failure_memory();
	subjects->subject = all;
	*found = &all[subjects->count++];
	**found = (struct subject){ 0 };
	snprintf((*found)->name, sizeof((*found)->name), "%s", name);
	return 0;
}

static int offer(struct subject *subject, const struct label *label,
		 const char *path)
{
	char **best = &subject->path[label->role];

	if (*best && subject->rank[label->role] == label->rank)
		notice("%s: left out, since %s serves the same subject", path,
		       *best);
	if (*best && subject->rank[label->role] <= label->rank)
		return 0;
	free(*best);
	*best = alloc_printf("%s", path);
	subject->rank[label->role] = label->rank;
	return *best ? 0 : -ENOMEM;
}

static int add_file(struct subjects *subjects, const FTSENT *file)
{
	const char *dot = strrchr(file->fts_name, '.'),
		   *type = dot ? dot + 1 : "";
	bool is_table = AMONG(type, strlen(type), "csv", "txt");
	struct label label = read_label(file->fts_name);
	struct subject *subject;
	int err;

	if (is_table ? label.role != SUBJECT_HEADPHONES :
		       !AMONG(type, strlen(type), "sofa", "wav", "flac"))
		return 0;
	/* As in "anna/headphones.wav". */
	if (!*label.subject && file->fts_level > 1)
		snprintf(label.subject, sizeof(label.subject), "%s",
			 file->fts_parent->fts_name);
	if (label.role == SUBJECT_ROLES || !*label.subject) {
		notice("%s: not paired; call it SUBJECT_headphones.%s or use pinna db add",
		       file->fts_path, type);
		return 0;
	}
	err = get_subject(subjects, label.subject, &subject);
	return err ? err : offer(subject, &label, file->fts_path);
}

static int by_name(const FTSENT **one, const FTSENT **other)
{
	return strverscmp((*one)->fts_name, (*other)->fts_name);
}

static int visit(struct subjects *subjects, FTS *walk, FTSENT *file)
{
	bool hidden = file->fts_level && file->fts_name[0] == '.';

	if (file->fts_info == FTS_D && (hidden || file->fts_level == MAX_LEVEL))
		fts_set(walk, file, FTS_SKIP);
	else if (file->fts_info == FTS_DNR)
		notice("%s: left out: %s", file->fts_path,
		       strerror(file->fts_errno));
	else if (file->fts_info == FTS_F && !hidden)
		return add_file(subjects, file);
	return 0;
}

int subjects_find(struct subjects *subjects, const char *folder)
{
	char *roots[] = { (char *)folder, NULL };
	FTS *walk __free(fts) = NULL;
	struct stat info;
	int err = 0;

	if (stat(folder, &info))
		return failure_errno(folder, "open");
	if (!S_ISDIR(info.st_mode))
		return failure(
			ENOTDIR,
			"%s: not a folder; unpack an archive first, or use pinna db add",
			folder);
	walk = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, by_name);
	if (!walk)
		return failure_errno(folder, "open");
	for (FTSENT *file = fts_read(walk); !err && file; file = fts_read(walk))
		err = visit(subjects, walk, file);
	return err ? failure_in(folder, err) : 0;
}

void subjects_release(struct subjects *subjects)
{
	for (u32 i = 0; i < subjects->count; i++)
		for (u32 role = 0; role < SUBJECT_ROLES; role++)
			free(subjects->subject[i].path[role]);
	free(subjects->subject);
	*subjects = (struct subjects){ 0 };
}
