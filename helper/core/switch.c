// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/cookie.h"
#include "card/route.h"
#include "card/sound_output.h"
#include "core/load.h"
#include "core/running.h"
#include "core/switch.h"

/* The engine begins a fade within 8,192 frames, and takes 1,024 for it. */
#define FADE_FRAMES 9216

struct output_entry *switch_enter(struct outputs *outputs,
				  const struct sound_output *output)
{
	struct output_entry *entry = output_entry_for(outputs, output);

	if (entry)
		entry->output = *output;
	return entry ? entry : outputs_enter(outputs, output);
}

/* A route tells its own output, so that is entered only if there are settings to take over. */
static int note(const struct card *card, const struct sound_output *output,
		bool is_route)
{
	struct outputs before __free(outputs) = { 0 };
	struct outputs outputs __free(outputs) = { 0 };
	int err = outputs_read(&before, card->id);

	if (err || (!before.stored && (is_route || !output)))
		return err;
	err = outputs_edit(&outputs, card->id);
	if (!err && output && !switch_enter(&outputs, output))
		err = -ENOSPC;
	if (!is_route)
		snprintf(outputs.present, sizeof(outputs.present), "%s",
			 output ? output->id : "");
	return err ? err : outputs_write(&outputs);
}

/* The system's service may not write. */
static void note_or_say(const struct card *card,
			const struct sound_output *output, bool is_route)
{
	int err = note(card, output, is_route);

	if (err && err != -EROFS)
		notice("the output is not remembered: %s", failure_message());
}

static void suit(const struct card *card, const struct sound_output *output)
{
	if (load_for_output(card, output, LOAD_SWITCHED))
		notice("the filter stays as it is: %s", failure_message());
}

void switch_output(const struct card *card, const struct sound_output *output)
{
	bool locked = card->hwdep && !running_lock(card);

	note_or_say(card, output, false);
	if (!locked)
		return;
	suit(card, NULL);
	running_unlock(card);
}

void switch_for_link(const char *card_id, const struct sound_output *output)
{
	struct card card __free(card) = { 0 };
	struct pinna_status before, after;

	if (card_open(&card, card_id, CARD_WRITE) ||
	    card_status(&card, &before))
		return;
	switch_output(&card, output);
	if (!card_status(&card, &after) && after.streams &&
	    after.loads != before.loads)
		usleep(1000000ULL * FADE_FRAMES / after.rate);
}

int switch_route(const struct card *card, const struct device *device,
		 u32 buffer_ms)
{
	struct output_mode mode __free(output_mode) = { 0 };
	char *cause __free(free) = NULL;
	struct sound_output output;
	struct pinna_status status;
	struct device old;
	int err = card_status(card, &status);
	bool interrupts;

	if (err)
		return err;
	sound_output_of_device(&output, device);
	output_mode_read(&mode, card, &output);
	mode.own_profile = *mode.entry.profile;
	interrupts =
		!cookie_is_of_mode(status.cookie, output_mode_hash(&mode)) &&
		(status.flags & PINNA_STATUS_ROUTED) &&
		!device_at(&old, (int)status.route.card,
			   (int)status.route.device) &&
		!route_stop(card);
	note_or_say(card, &output, true);
	suit(card, &output);
	err = route_start(card, device, buffer_ms);
	if (!err)
		return 0;
	cause = strdup(failure_message());
	if (interrupts)
		sound_output_of_device(&output, &old);
	suit(card, interrupts ? &output : NULL);
	if (interrupts && route_start(card, &old, route_buffer_ms(&status)))
		notice("the earlier route is lost: %s", failure_message());
	return cause ? failure(-err, "%s", cause) : err;
}

int switch_unroute(const struct card *card)
{
	int err = route_stop(card);

	if (!err)
		suit(card, NULL);
	return err;
}
