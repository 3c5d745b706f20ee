// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/hash.h"
#include "card/sound_output.h"
#include "core/output_mode.h"
#include "desktop/system.h"

static bool fills_a_room(const struct sound_output *output)
{
	return output->kind == OUTPUT_LOUDSPEAKERS ||
	       output->kind == OUTPUT_HDMI;
}

void output_present(struct sound_output *output, struct outputs *outputs,
		    const struct card *card)
{
	const struct output_entry *entry =
		outputs_find(outputs, outputs->present);
	struct pinna_status status;

	if (card->hwdep && !card_status(card, &status) &&
	    sound_output_of_route(output, &status))
		return;
	*output = entry ? entry->output :
			  (struct sound_output){ .title = "The card's output" };
}

struct output_entry *output_entry_for(struct outputs *outputs,
				      const struct sound_output *output)
{
	struct output_entry *entry = outputs_find(outputs, output->id);

	return entry || fills_a_room(output) ? entry :
					       outputs_find(outputs, "");
}

/* A route made by hand, and a setup by the first release, are virtualised whatever they reach. */
static bool is_plain_at_first(const struct sound_output *output,
			      const char *card_id)
{
	struct record record;

	if (!fills_a_room(output) || record_read(&record, card_id) ||
	    !*record.system)
		return false;
	if (!strcmp(record.system, alsa_system.name))
		return !*record.always_virtual;
	return strcmp(record.always_virtual, output->sink) != 0;
}

int output_mode_of(struct output_mode *mode, struct outputs *outputs,
		   const struct sound_output *output)
{
	const struct output_entry *entry = output_entry_for(outputs, output);
	char *path __free(free) = NULL;
	int err;

	if (entry)
		mode->entry = *entry;
	mode->entry.output = *output;
	mode->virtualise = mode->entry.virtualise;
	if (mode->virtualise == VIRTUALISE_AUTO &&
	    (*mode->entry.profile ||
	     !is_plain_at_first(output, outputs->card_id)))
		mode->virtualise = VIRTUALISE_ON;
	if (!entry)
		return 0;
	err = outputs_path(&path, outputs->card_id, entry->number, OUTPUT_CORRECTION) ?:
		      correction_read(&mode->correction, path);
	if (err) {
		cleanup_correction(&mode->correction);
		mode->correction = (struct correction){ 0 };
	}
	return err;
}

void output_mode_read(struct output_mode *mode, const struct card *card,
		      const struct sound_output *output)
{
	struct outputs outputs __free(outputs) = { 0 };
	struct sound_output present;

	if (outputs_read(&outputs, card->id))
		notice("playing without the output's settings: %s",
		       failure_message());
	if (!output)
		output_present(&present, &outputs, card);
	if (output_mode_of(mode, &outputs, output ? output : &present))
		notice("playing without the correction: %s", failure_message());
}

u64 output_mode_hash(const struct output_mode *mode)
{
	u64 hash = mode->correction.hash;
	u32 own = mode->own_profile ? mode->entry.number : 0;
	char text[32];

	if (output_mode_virtualises(mode) && !hash && !own)
		return 0;
	snprintf(text, sizeof(text), "%d %u", mode->virtualise, own);
	return hash_add(hash_add(HASH_START, text, strlen(text)),
			&mode->correction.hash, sizeof(hash)) |
	       1;
}
