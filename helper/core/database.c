// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/database.h"
#include "core/front_end.h"
#include "io/database_file.h"
#include "io/subject_folder.h"

/**
 * struct change - a database that is being added to
 * @path: its file
 * @replace: whether entries may be overwritten
 * @database: its entries
 * @lock: keeps other writers out
 * @added: how many people are new
 * @replaced: how many have new data
 * @known: how many were there already
 */
struct change {
	const char *path;
	bool replace;
	struct database database;
	int lock;
	u32 added;
	u32 replaced;
	u32 known;
};

DEFINE_FREE(change, struct change, database_release(&_T.database);
	    cleanup_close(&_T.lock))

static int change_enter(struct change *change, struct person *person)
{
	struct database *database = &change->database;
	struct person *old = database_find(database, person->name);
	u32 *count;
	int err;

	/* A twin would also give the answer away to a score. */
	for (u32 i = 0; i < database->count; i++) {
		if (!person_has_same_data(&database->person[i], person))
			continue;
		if (&database->person[i] != old)
			notice("%s is there already, as %s", person->name,
			       database->person[i].name);
		change->known++;
		return 0;
	}
	if (old && !change->replace)
		return failure(
			EEXIST,
			"%s: has other data for %s; give --replace, or another name",
			change->path, old->name);
	count = old ? &change->replaced : &change->added;
	if (old)
		database_remove(database, old);
	err = database_insert(database, person);
	if (err)
		return failure_in(change->path, err);
	++*count;
	return 0;
}

static int change_add(struct change *change, const char *name, const char *head,
		      const char *headphones)
{
	struct person person __free(person) = { 0 };
	int err = person_read(&person, name, head, headphones);

	return err ? err : change_enter(change, &person);
}

static int change_finish(const struct change *change)
{
	int err = change->added || change->replaced ?
			  database_write(&change->database, change->path) :
			  0;

	if (!err)
		say("%u added, %u replaced, %u there already; %u in all",
		    change->added, change->replaced, change->known,
		    change->database.count);
	return err;
}

int db_add(const char *path, const struct db_args *args)
{
	struct change change __free(change) = { .path = path,
						.replace = args->replace,
						.lock = -1 };
	char name[NAME_MAX + 1];
	int err;

	subject_name(name, args->hrtf);
	if (!args->subject && database_check_name(name))
		return failure(
			EUSAGE,
			"%s: its name does not suit a subject; give --subject NAME",
			args->hrtf);
	err = database_begin_change(&change.database, path, &change.lock);
	if (!err)
		err = change_add(&change, args->subject ? args->subject : name,
				 args->hrtf, args->headphones);
	return err ? err : change_finish(&change);
}

/* Returns how many pairs could not be used. */
static u32 import_subjects(struct change *change,
			   const struct subjects *subjects)
{
	u32 failed = 0;

	for (u32 i = 0; i < subjects->count; i++) {
		const struct subject *subject = &subjects->subject[i];
		const char *head = subject->path[SUBJECT_HEAD];
		const char *headphones = subject->path[SUBJECT_HEADPHONES];

		if (!head || !headphones) {
			notice("%s: not paired, for lack of %s of %s",
			       head ? head : headphones,
			       head ? "a headphone response" : "a head",
			       subject->name);
		} else if (change_add(change, subject->name, head,
				      headphones)) {
			notice("%s", failure_message());
			failed++;
		}
	}
	return failed;
}

int db_import(const char *path, const char *folder, bool replace)
{
	struct change change __free(
		change) = { .path = path, .replace = replace, .lock = -1 };
	struct subjects subjects __free(subjects) = { 0 };
	int err = database_begin_change(&change.database, path, &change.lock);
	u32 failed;

	if (!err)
		err = subjects_find(&subjects, folder);
	if (err)
		return err;
	failed = import_subjects(&change, &subjects);
	if (!failed && !change.added && !change.replaced && !change.known)
		return failure(
			ENOENT,
			"%s: has no pair of files; call them SUBJECT_HRIRs.sofa and SUBJECT_headphones.wav",
			folder);
	err = change_finish(&change);
	if (!err && failed)
		return failure(
			EINVAL,
			"%s: %u of its pairs could not be used, and the rest are in; see the notes above",
			folder, failed);
	return err;
}

int db_remove(const char *path, char *const *names)
{
	struct change change __free(change) = { .path = path, .lock = -1 };
	int err = database_begin_change(&change.database, path, &change.lock);

	for (; !err && *names; names++) {
		struct person *person = database_find(&change.database, *names);

		if (!person)
			return failure(
				ENOENT,
				"%s: has no subject '%.80s'; see pinna db list",
				change.path, *names);
		database_remove(&change.database, person);
	}
	return err ? err : database_write(&change.database, change.path);
}
