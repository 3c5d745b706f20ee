// SPDX-License-Identifier: GPL-2.0-or-later
/* The commands that change a database. */
#include "base/error.h"
#include "cli/command.h"
#include "io/database_file.h"
#include "io/subject_folder.h"

struct db_args {
	const char *hrtf;
	const char *headphones;
	const char *subject;
	bool replace;
};

#define REPLACE_OPTION                                  \
	FLAG_OPTION(struct db_args, "replace", replace, \
		    "overwrite a subject who is there with other data")

static const struct option_spec add_options[] = {
	TEXT_OPTION(struct db_args, "hrtf", hrtf, "FILE",
		    "the person's head: a SOFA file or a profile",
		    .required = true),
	TEXT_OPTION(struct db_args, "headphones", headphones, "FILE",
		    "the headphones' response on the same ears",
		    .required = true),
	TEXT_OPTION(struct db_args, "subject", subject, "NAME",
		    "what to call the person; else from the head's file name",
		    .check = database_check_name),
	REPLACE_OPTION,
	{ 0 },
};

static const struct option_spec import_options[] = {
	REPLACE_OPTION,
	{ 0 },
};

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

static int change_begin(struct change *change, const struct invocation *call)
{
	const struct db_args *args = call->args;

	change->path = call->operand[0];
	change->replace = args->replace;
	return database_begin_change(&change->database, change->path,
				     &change->lock);
}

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
		printf("%u added, %u replaced, %u there already; %u in all\n",
		       change->added, change->replaced, change->known,
		       change->database.count);
	return err;
}

static int run_add(const struct invocation *call)
{
	struct change change __free(change) = { .lock = -1 };
	const struct db_args *args = call->args;
	char name[NAME_MAX + 1];
	int err;

	subject_name(name, args->hrtf);
	if (!args->subject && database_check_name(name))
		return failure(
			EUSAGE,
			"%s: its name does not suit a subject; give --subject NAME",
			args->hrtf);
	err = change_begin(&change, call);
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
			notice("%s", error_message());
			failed++;
		}
	}
	return failed;
}

static int run_import(const struct invocation *call)
{
	struct change change __free(change) = { .lock = -1 };
	struct subjects subjects __free(subjects) = { 0 };
	const char *folder = call->operand[1];
	int err = change_begin(&change, call);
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

static int run_remove(const struct invocation *call)
{
	struct change change __free(change) = { .lock = -1 };
	int err = change_begin(&change, call);

	for (int i = 1; !err && i < call->operands; i++) {
		struct person *person =
			database_find(&change.database, call->operand[i]);

		if (!person)
			return failure(
				ENOENT,
				"%s: has no subject '%.80s'; see pinna db list",
				change.path, call->operand[i]);
		database_remove(&change.database, person);
	}
	return err ? err : database_write(&change.database, change.path);
}

DEFINE_COMMAND(db_add) = {
	.name = "db add",
	.group = COMMANDS_EARS,
	.summary = "add a person to a database for pinna match",
	.usage = "DB --hrtf FILE --headphones FILE [OPTIONS]",
	.description =
		"Copies someone's head and headphone response into the file DB, which is made if\n"
		"need be. Everyone in it should have worn the same model of headphones.",
	.example =
		"pinna db add ears.db --hrtf s1.sofa --headphones s1-headphones.wav",
	.options = add_options,
	.args_bytes = sizeof(struct db_args),
	.min_operands = 1,
	.max_operands = 1,
	.run = run_add,
};

DEFINE_COMMAND(db_import) = {
	.name = "db import",
	.group = COMMANDS_EARS,
	.summary = "add a folder of people, such as HUTUBS",
	.usage = "DB DIR [OPTIONS]",
	.description =
		"Pairs the files in DIR by subject, such as pp2_HRIRs_measured.sofa with\n"
		"pp2_HpIRs.sofa or pp2_headphones.wav, and copies them into the file DB.",
	.example = "pinna db import ears.db hutubs",
	.options = import_options,
	.args_bytes = sizeof(struct db_args),
	.min_operands = 2,
	.max_operands = 2,
	.run = run_import,
};

DEFINE_COMMAND(db_remove) = {
	.name = "db remove",
	.group = COMMANDS_EARS,
	.summary = "take people out of a database",
	.usage = "DB NAME...",
	.description =
		"Takes the subjects out of DB; if one is not there, nothing changes.",
	.example = "pinna db remove ears.db pp2",
	.options = NO_OPTIONS,
	.args_bytes = sizeof(struct db_args),
	.min_operands = 2,
	.max_operands = INT32_MAX,
	.run = run_remove,
};
