// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "core/front_end.h"
#include "core/measure/folder.h"
#include "io/session/session.h"
#include "io/text/json_file.h"

#define LEVELS_FILE "levels.json"
#define LEVELS_VERSION 1
#define LEVELS_KEY "level_db"

static bool same_spec(const struct excitation_spec *one,
		      const struct excitation_spec *other)
{
	return one->kind == other->kind && one->rate == other->rate &&
	       one->seconds == other->seconds &&
	       one->repeats == other->repeats &&
	       one->gap_seconds == other->gap_seconds;
}

int measure_folder_open(const char *folder, struct excitation_spec *spec)
{
	struct session_takes takes = { 0 };
	struct excitation_spec stored;
	int err = access(folder, F_OK) ? 0 : session_list(&takes, folder);

	if (err)
		return err;
	if (!takes.count)
		return session_create(folder, spec);
	err = session_read_spec(&stored, folder);
	if (err == -ENOENT)
		return failure(
			EEXIST,
			"%s: holds recordings made by other means; process them with --from, or give another --takes",
			folder);
	if (err)
		return err;
	if (!same_spec(spec, &stored))
		notice("%s: its takes used %u x %g s of %s at %u Hz, and so will the rest; for another signal give another --takes",
		       folder, stored.repeats, stored.seconds,
		       excitation_names[stored.kind], stored.rate);
	*spec = stored;
	return 0;
}

/*
 * The file as it is, so that a write keeps what a later release has added. The levels are
 * only an aid, so a damaged file counts as none.
 */
static json_t *read_levels(const char *path)
{
	json_t *root __free(json) = NULL;

	if (!access(path, F_OK) && !json_file_read(&root, path) &&
	    json_is_object(json_object_get(root, LEVELS_KEY)))
		return json_incref(root);
	return json_pack("{s:i, s:{}}", "version", LEVELS_VERSION, LEVELS_KEY);
}

static int write_level(const char *folder, const char *name, double level_db)
{
	char *path __free(free) = alloc_printf("%s/" LEVELS_FILE, folder);
	json_t *root __free(json) = path ? read_levels(path) : NULL;

	if (json_object_set_new(json_object_get(root, LEVELS_KEY), name,
				json_real(level_db)))
		return failure_memory();
	return json_file_write(root, path);
}

static bool overlap(const struct recording_plan *one,
		    const struct recording_plan *other)
{
	for (u32 i = 0; one->seating == other->seating && i < one->turns; i++)
		if (slots_find(other->slot, other->turns, one->slot[i]) >= 0)
			return true;
	return false;
}

static int resume_step(const char *folder, const char *name, struct step *step,
		       const struct excitation *signal)
{
	struct analysis analysis __free(analysis) = { 0 };

	if (strcmp(name, session_take_name(&step->plan).text) != 0)
		return failure(
			EEXIST,
			"%s/%s: belongs to another arrangement; give the same --speaker-set and --layout as before, or another --takes",
			folder, name);
	if (!signal)
		return 0;
	step->done = !session_load_take(&analysis, folder, name, signal);
	if (!step->done)
		say("To be made again: %s", failure_message());
	return 0;
}

int measure_folder_resume(const char *folder, struct stage *stage,
			  const struct excitation *signal)
{
	char *path __free(free) = alloc_printf("%s/" LEVELS_FILE, folder);
	json_t *root __free(json) = path ? read_levels(path) : NULL;
	json_t *levels = json_object_get(root, LEVELS_KEY);
	struct session_takes takes = { 0 };
	int err = levels ? session_list(&takes, folder) : failure_memory();

	for (u32 i = 0; !err && i < stage->count; i++) {
		struct step *step = &stage->step[i];
		const json_t *level = json_object_get(
			levels, session_take_name(&step->plan).text);

		if (json_is_number(level))
			step->level_db = json_number_value(level);
		for (u32 j = 0; !err && j < takes.count; j++)
			if (overlap(&step->plan, &takes.plan[j]))
				err = resume_step(folder, takes.name[j].text,
						  step, signal);
	}
	return err;
}

int measure_folder_save(const char *folder, struct step *step,
			const struct recording *recording, double level_db)
{
	int err = session_save_take(folder, &step->plan, recording);

	if (err)
		return err;
	step->done = true;
	step->level_db = level_db;
	return write_level(folder, session_take_name(&step->plan).text,
			   level_db);
}
