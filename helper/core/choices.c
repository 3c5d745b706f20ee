// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>

#include "base/alloc.h"
#include "base/home.h"
#include "base/text.h"
#include "card/cookie.h"
#include "card/mixer.h"
#include "core/choices.h"
#include "core/front_end.h"
#include "core/head.h"
#include "core/load.h"
#include "core/running.h"
#include "core/switch.h"
#include "desktop/setup.h"
#include "io/profile/profile_file.h"

int choices_open_card(struct card *card, const char *name,
		      enum card_access access)
{
	int err = card_open(card, name, access);

	if (err != -ENODEV || (name && isdigit((u8)*name)))
		return err;
	*card = (struct card){ .index = -1 };
	snprintf(card->id, sizeof(card->id), "%s",
		 name ? name : PINNA_DRIVER_NAME);
	return 0;
}

/* Before a setup no output is Pinna's. A server that does not answer has none. */
static int add_connected(struct output_list *list, const struct card *card)
{
	struct sound_output *there __free(free) =
		alloc_array(struct sound_output, OUTPUTS_MAX);
	struct record record;
	int count = 0;

	if (!there)
		return -ENOMEM;
	if (!record_read(&record, card->id) && *record.system)
		count = setup_system(&record)->list(there);
	for (int i = 0; i < count; i++) {
		struct outputs *outputs = &list->outputs;
		const struct output_entry *entry =
			outputs->count < OUTPUTS_MAX ?
				outputs_enter(outputs, &there[i]) :
				outputs_find(outputs, there[i].id);

		if (entry)
			list->connected[entry - outputs->entry] = true;
	}
	return 0;
}

static int add_present(struct output_list *list, const struct card *card)
{
	struct sound_output present;

	output_present(&present, &list->outputs, card);
	list->present = switch_enter(&list->outputs, &present);
	if (!list->present)
		return -ENOSPC;
	list->connected[list->present - list->outputs.entry] = true;
	return 0;
}

int choices_list(struct output_list *list, const struct card *card)
{
	int err = outputs_read(&list->outputs, card->id);

	if (!err)
		err = add_present(list, card);
	return err ? err : add_connected(list, card);
}

int choices_find(struct output_entry **entry, struct output_list *list,
		 const char *name)
{
	struct outputs *outputs = &list->outputs;
	u32 matches = 0;

	*entry = list->present;
	for (u32 i = 0; name && *name && i < outputs->count; i++) {
		const struct sound_output *output = &outputs->entry[i].output;
		char number[16];
		bool is_it;

		snprintf(number, sizeof(number), "%u",
			 outputs->entry[i].number);
		is_it = !strcmp(name, number) || !strcmp(name, output->id) ||
			!strcmp(name, output->sink) ||
			!strcasecmp(name, output->title);
		if (!is_it && (!name[strspn(name, "0123456789")] ||
			       (!strcasestr(output->title, name) &&
				!strcasestr(output->id, name))))
			continue;
		*entry = &outputs->entry[i];
		matches++;
		/* A jack and a speaker can share a sink. */
		if (is_it && (strcmp(name, output->sink) != 0 ||
			      !strcmp(name, output->id)))
			return 0;
	}
	if (!name || matches == 1)
		return 0;
	return failure(ENODEV, "%.200s: %s; give its number from pinna outputs",
		       name,
		       matches ? "several outputs are called so" :
				 "no output is called so");
}

/* It is designed once, so that a bad one is refused now and not when the output returns. */
static int read_profile(struct design *design,
			const struct output_change *change)
{
	struct design_options none;

	design_options_init(&none);
	if (!change->profile || !strcasecmp(change->profile, "none"))
		return 0;
	return design_make(
		design, change->profile, &none,
		&(struct design_target){ .rate = PINNA_DEFAULT_RATE });
}

static int store_profile(struct output_entry *entry, const char *card_id,
			 const struct design *design)
{
	char *path __free(free) = NULL;
	int err = outputs_path(&path, card_id, entry->number, OUTPUT_PROFILE);

	*entry->profile = '\0';
	if (err || !design->name)
		return err ? err : home_remove(path);
	design_short_name(entry->profile, sizeof(entry->profile), design);
	return profile_write(&design->profile, path);
}

static int store_correction(const struct output_entry *entry,
			    const char *card_id,
			    const struct correction *correction)
{
	char *path __free(free) = NULL;

	return outputs_path(&path, card_id, entry->number, OUTPUT_CORRECTION) ?:
		       correction_write(correction, path);
}

static bool sounds_virtualised(struct output_list *list,
			       const struct card *card)
{
	struct output_mode mode __free(output_mode) = { 0 };
	struct pinna_status status;

	if (card->hwdep && !card_status(card, &status))
		return status_is_virtualised(&status) &&
		       list->present->virtualise != VIRTUALISE_OFF;
	output_mode_of(&mode, &list->outputs, &list->present->output);
	return output_mode_virtualises(&mode);
}

/* Leaves in @changed the settings as they are now, with a number only if it is playing. */
static int store(struct output_entry *changed, const struct card *card,
		 const char *name, const struct output_change *change,
		 const struct design *design)
{
	struct output_list list __free(output_list) = { 0 };
	struct output_entry *entry;
	int err = outputs_edit(&list.outputs, card->id) ?:
			  add_present(&list, card);

	if (!err && name)
		err = add_connected(&list, card);
	if (!err)
		err = choices_find(&entry, &list, name);
	if (err)
		return err;
	if (change->virtualise)
		entry->virtualise = change->virtualise - 1;
	if (change->toggle)
		entry->virtualise = sounds_virtualised(&list, card) ?
					    VIRTUALISE_OFF :
					    VIRTUALISE_ON;
	if (change->profile)
		err = store_profile(entry, card->id, design);
	if (!err && change->correction)
		err = store_correction(entry, card->id, change->correction);
	*changed = *entry;
	changed->number = entry == list.present ? entry->number : 0;
	if (!err && change->forget)
		err = outputs_remove(&list.outputs, entry);
	/* The link will not name its output again. */
	if (!err && change->forget && changed->number &&
	    !outputs_enter(&list.outputs, &changed->output))
		err = -ENOSPC;
	return err ? err : outputs_write(&list.outputs);
}

/* A correction that no filter can hold would make every later load fail. */
static int try_correction(const struct correction *correction)
{
	struct design design __free(design) = { .name = "cannot be used" };
	struct design_options none;
	int err;

	design_options_init(&none);
	design.profile.options = none;
	design.mode = (struct output_mode){ .entry.output.title = "any",
					    .virtualise = VIRTUALISE_OFF,
					    .correction = *correction };
	err = design_finish(
		&design, &none,
		&(struct design_target){ .rate = PINNA_DEFAULT_RATE });
	design.mode = (struct output_mode){ 0 };
	return err;
}

int choices_change(const struct card *card, const char *name,
		   const struct output_change *change)
{
	struct design design __free(design) = { 0 };
	struct output_entry changed;
	int err = read_profile(&design, change);

	if (!err && change->correction)
		err = try_correction(change->correction);
	if (!err && card->hwdep)
		err = running_lock(card);
	if (!err)
		err = store(&changed, card, name, change, &design);
	if (err || !card->hwdep || !changed.number)
		return err;
	err = load_for_output(card, NULL,
			      change->profile || change->forget ?
				      LOAD_NEW_PROFILE :
				      LOAD_EDITED);
	if (err)
		return failure(-err, "remembered, but not playing: %s",
			       failure_message());
	return (change->virtualise || change->toggle) &&
			       changed.virtualise == VIRTUALISE_ON ?
		       mixer_virtualise(card) :
		       0;
}

static bool runs_preset(const struct card *card)
{
	struct library library __free(library) = { 0 };
	struct pinna_status status;

	if (card_status(card, &status) || !cookie_is_ours(status.cookie) ||
	    library_read(&library))
		return false;
	for (size_t i = 0; i < library.count; i++)
		if (!strcmp(library.entry[i].name, status.name))
			return library.entry[i].preset;
	return false;
}

int choices_keep_head(const struct card *card, const struct profile *profile)
{
	struct design_options none;
	int err = head_store(profile);

	if (err || !card->hwdep)
		return err;
	err = running_lock(card);
	if (err || !runs_preset(card))
		return err;
	design_options_init(&none);
	return load_profile(card, NULL, &none,
			    &(struct load_request){ .amends = true,
						    .new_head = true });
}

int choices_set_head(const struct card *card, const char *source)
{
	struct design design __free(design) = { 0 };
	struct design_options none;
	int err;

	design_options_init(&none);
	err = source ? design_make(&design, source, &none,
				   &(struct design_target){
					   .rate = PINNA_DEFAULT_RATE }) :
		       0;
	if (!err && source && design.profile.source.shape.kind == SOURCE_MATRIX)
		return failure(
			EINVAL,
			"%s: is a finished filter and no head; give it to pinna load",
			source);
	if (!err && design_has_own_correction(&design))
		notice("%s: only its head is taken; give the correction to pinna headphones",
		       source);
	return err ?: choices_keep_head(card, source ? &design.profile : NULL);
}
