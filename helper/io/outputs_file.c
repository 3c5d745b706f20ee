// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/home.h"
#include "base/text.h"
#include "io/outputs_file.h"
#include "io/state.h"
#include "io/text/json_file.h"

#define FILE_NAME "outputs.json"
#define VERSION 1
#define MAX_NUMBER 9999

#define ENTRY_SHAPE "{s:i, s:s, s:s, s:s, s:s, s:s, s:s}"

const char *const output_kind_names[] = {
	[OUTPUT_OTHER] = "other",
	[OUTPUT_HEADPHONES] = "headphones",
	[OUTPUT_LOUDSPEAKERS] = "loudspeakers",
	[OUTPUT_HDMI] = "hdmi",
};

const char *const virtualise_names[] = { "auto", "on", "off", NULL };

/* A name that a later release has added means the first. */
static u32 find_name(const char *const *names, u32 count, const char *name)
{
	while (--count && strcasecmp(names[count], name) != 0)
		;
	return count;
}

static bool unpack_entry(struct output_entry *entry, json_t *object)
{
	const char *id, *sink, *title, *kind, *virtualise, *profile;
	struct sound_output *output = &entry->output;
	int number;

	if (json_unpack(object, ENTRY_SHAPE, "number", &number, "id", &id,
			"sink", &sink, "title", &title, "kind", &kind,
			"virtualise", &virtualise, "profile", &profile))
		return false;
	entry->number = number;
	text_copy_clean(output->id, sizeof(output->id), id);
	text_copy_clean(output->sink, sizeof(output->sink), sink);
	text_copy_clean(output->title, sizeof(output->title), title);
	text_copy_clean(entry->profile, sizeof(entry->profile), profile);
	output->kind = find_name(output_kind_names, OUTPUT_KINDS, kind);
	entry->virtualise =
		find_name(virtualise_names, VIRTUALISE_CHOICES, virtualise);
	return number > 0 && number <= MAX_NUMBER;
}

static bool unpack(struct outputs *outputs)
{
	const char *present;
	json_t *list;
	int version;

	if (json_unpack(outputs->stored, "{s:i, s:s, s:o}", "version", &version,
			"present", &present, "outputs", &list) ||
	    version != VERSION || !json_is_array(list) ||
	    json_array_size(list) > OUTPUTS_MAX)
		return false;
	text_copy_clean(outputs->present, sizeof(outputs->present), present);
	for (; outputs->count < json_array_size(list); outputs->count++)
		if (!unpack_entry(&outputs->entry[outputs->count],
				  json_array_get(list, outputs->count)))
			return false;
	return true;
}

int outputs_read(struct outputs *outputs, const char *card_id)
{
	char *path __free(free) = NULL;
	int err = state_path_to_read(&path, card_id, FILE_NAME, false) ?:
			  json_file_read(&outputs->stored, path);

	outputs->card_id = card_id;
	if (err && err != -EBADMSG)
		return err == -ENOENT || err == -ENOTDIR ? 0 : err;
	if (json_integer_value(json_object_get(outputs->stored, "version")) >
	    VERSION)
		return failure(
			EPROTO,
			"%s: written by a later release; update Pinna or delete the file",
			path);
	if (!err && unpack(outputs))
		return 0;
	outputs->count = 0;
	return failure(
		EBADMSG,
		"%s: the outputs' settings are damaged; mend or delete the file",
		path);
}

int outputs_edit(struct outputs *outputs, const char *card_id)
{
	int err;

	outputs->lock_fd = -1;
	err = state_lock(&outputs->lock_fd, card_id, "outputs.lock");
	outputs->locked = outputs->lock_fd >= 0;
	return err ? err : outputs_read(outputs, card_id);
}

/* Members that this release does not know stay. */
static json_t *pack_entry(const struct output_entry *entry,
			  const json_t *old_list)
{
	const struct sound_output *output = &entry->output;
	json_t *object = json_pack(
		ENTRY_SHAPE, "number", entry->number, "id", output->id, "sink",
		output->sink, "title", output->title, "kind",
		output_kind_names[output->kind], "virtualise",
		virtualise_names[entry->virtualise], "profile", entry->profile);

	for (size_t i = 0; object && i < json_array_size(old_list); i++) {
		json_t *old = json_array_get(old_list, i);

		if (json_equal(json_object_get(old, "id"),
			       json_object_get(object, "id")))
			json_object_update_missing(object, old);
	}
	return object;
}

int outputs_write(const struct outputs *outputs)
{
	json_t *root __free(json) = json_pack("{s:i, s:s, s:[]}", "version",
					      VERSION, "present",
					      outputs->present, "outputs");
	char *path __free(free) = NULL;

	for (u32 i = 0; i < outputs->count; i++)
		if (json_array_append_new(
			    json_object_get(root, "outputs"),
			    pack_entry(&outputs->entry[i],
				       json_object_get(outputs->stored,
						       "outputs"))))
			return failure_memory();
	json_object_update_missing(root, outputs->stored);
	if (json_equal(root, outputs->stored))
		return 0;
	return state_path(&path, outputs->card_id, FILE_NAME) ?:
		       json_file_write(root, path);
}

void outputs_release(struct outputs *outputs)
{
	json_decref(outputs->stored);
	if (outputs->locked)
		close(outputs->lock_fd);
}

struct output_entry *outputs_find(struct outputs *outputs, const char *id)
{
	for (u32 i = 0; i < outputs->count; i++)
		if (!strcmp(outputs->entry[i].output.id, id))
			return &outputs->entry[i];
	return NULL;
}

int outputs_path(char **path, const char *card_id, u32 number,
		 enum output_file file)
{
	char name[32];

	snprintf(name, sizeof(name), "output-%u.%s", number,
		 file == OUTPUT_PROFILE ? "pinna" : "eq");
	return state_path_to_read(path, card_id, name, false);
}

static bool has_correction(const struct outputs *outputs, u32 number)
{
	char *path __free(free) = NULL;

	return !outputs_path(&path, outputs->card_id, number,
			     OUTPUT_CORRECTION) &&
	       !access(path, F_OK);
}

/* A correction that has lost its entry must not pass to other headphones. */
static bool is_taken(const struct outputs *outputs, u32 number)
{
	for (u32 i = 0; i < outputs->count; i++)
		if (outputs->entry[i].number == number)
			return true;
	return has_correction(outputs, number);
}

/* The oldest output that has no settings gives way. */
static bool make_room(struct outputs *outputs)
{
	for (u32 i = 0; outputs->count == OUTPUTS_MAX && i < outputs->count;
	     i++) {
		struct output_entry *entry = &outputs->entry[i];

		if (!entry->virtualise && !*entry->profile &&
		    !has_correction(outputs, entry->number) &&
		    strcmp(entry->output.id, outputs->present) != 0)
			outputs_remove(outputs, entry);
	}
	if (outputs->count == OUTPUTS_MAX)
		error_set(
			"past the limit of %d outputs with settings; drop one with pinna outputs NUMBER --forget",
			OUTPUTS_MAX);
	return outputs->count < OUTPUTS_MAX;
}

struct output_entry *outputs_enter(struct outputs *outputs,
				   const struct sound_output *output)
{
	struct output_entry *entry = outputs_find(outputs, output->id);
	u32 number = 1;

	if (!entry) {
		if (!make_room(outputs))
			return NULL;
		while (is_taken(outputs, number))
			number++;
		entry = &outputs->entry[outputs->count++];
		*entry = (struct output_entry){ .number = number };
	}
	entry->output = *output;
	return entry;
}

int outputs_remove(struct outputs *outputs, struct output_entry *entry)
{
	char *correction __free(free) = NULL;
	char *profile __free(free) = NULL;
	int err =
		outputs_path(&correction, outputs->card_id, entry->number, OUTPUT_CORRECTION) ?:
			outputs_path(&profile, outputs->card_id, entry->number,
				     OUTPUT_PROFILE);

	if (!err)
		err = home_remove(correction) ?: home_remove(profile);
	if (!err)
		memmove(entry, entry + 1,
			sizeof(*entry) *
				(outputs->entry + --outputs->count - entry));
	return err;
}
