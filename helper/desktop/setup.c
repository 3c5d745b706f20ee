// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/home.h"
#include "desktop/pulse.h"
#include "desktop/setup.h"

const struct sound_system *setup_system(const struct record *record)
{
	return strcmp(record->system, alsa_system.name) ? &server_system :
							  &alsa_system;
}

static int detect(const struct sound_system **system, const char *output)
{
	struct pulse pulse __free(pulse) = { 0 };
	int err = pulse_connect(&pulse);

	*system = err ? &alsa_system : &server_system;
	if (err != -ECONNREFUSED)
		return err;
	/* It may be there for video alone, but only the user can tell. */
	if (!output && home_runtime_has("pipewire-0"))
		return failure(
			ENOTCONN,
			"PipeWire runs without pipewire-pulse; install and start that, or for plain ALSA name a device with --output");
	return 0;
}

int setup_plan(struct plan *plan, const struct card *card, const char *output,
	       u32 buffer_ms)
{
	struct record *record = &plan->record;
	const struct sound_system *system;
	int err = record_read(record, card->id);

	if (!err)
		err = detect(&system, output);
	if (err)
		return err;
	if (*record->system && setup_system(record) != system)
		return failure(
			EEXIST,
			"%s: it was set up %s a sound server; run pinna setup --undo first",
			card->device,
			system == &alsa_system ? "under" : "without");
	err = system->plan(card, output, plan);
	snprintf(record->system, sizeof(record->system), "%s", system->name);
	if (buffer_ms || !record->buffer_ms)
		record->buffer_ms = buffer_ms ? buffer_ms : system->buffer_ms;
	return err;
}

/* The record comes first, so that --undo works after an interruption too. */
static int enter(const struct record *record, const struct card *card,
		 struct loudness level)
{
	int err = record_write(record, card->id);

	return err ? err : setup_system(record)->apply(card, record, level);
}

int setup_apply(const struct plan *plan, const struct card *card)
{
	char *cause __free(free) = NULL;
	struct record last;
	int err = record_read(&last, card->id);

	if (err)
		return err;
	err = enter(&plan->record, card, plan->level);
	if (!err)
		return 0;
	cause = strdup(failure_message());
	if (*last.system ? enter(&last, card, plan->old_level) :
			   setup_undo(&plan->record, card))
		notice("not everything could be put back: %s",
		       failure_message());
	if (cause)
		error_set("%s", cause);
	return err;
}

int setup_undo(const struct record *record, const struct card *card)
{
	int err = setup_system(record)->undo(card, record);

	return err ? err : record_remove(card->id);
}
