// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "card/route.h"
#include "core/choices.h"
#include "core/front_end.h"
#include "core/setup.h"
#include "core/restore.h"
#include "core/headphones.h"
#include "core/running.h"
#include "core/speaker_test.h"
#include "core/switch.h"
#include "desktop/service.h"
#include "desktop/setup.h"
#include "io/state.h"

int output_route(const struct card *card, const char *name, u32 buffer_ms,
		 bool remember)
{
	struct device device;
	int err = name ? device_find(&device, name) : 0;

	if (!err)
		err = running_lock(card);
	if (!err)
		err = name ? switch_route(card, &device, buffer_ms) :
			     switch_unroute(card);
	running_unlock(card);
	if (!err && remember &&
	    state_save_route(card->id, name ? device.name : NULL, buffer_ms))
		notice("this will not last past a reboot: %s",
		       failure_message());
	return err;
}

static void mention_settings(const struct card *card,
			     const struct sound_output *output)
{
	struct output_mode mode __free(output_mode) = { 0 };

	output_mode_read(&mode, card, output);
	if (!output_mode_virtualises(&mode))
		say("That output gets plain stereo; for surround, connect headphones or run pinna on");
	else if (*output->model && !mode.correction.eq.count &&
		 output->kind != OUTPUT_LOUDSPEAKERS)
		headphones_suggest(output->model);
}

int output_set_up(const struct setup_args *args)
{
	struct card card __free(card) = { 0 };
	struct plan plan = { 0 };
	struct speaker_test test = { 0 };
	int err = card_open(&card, args->card, CARD_WRITE);

	if (!err)
		err = restore_first_filter(&card);
	if (!err)
		err = setup_plan(&plan, &card, args->output, args->buffer_ms);
	if (!err)
		err = setup_apply(&plan, &card);
	if (err)
		return err;
	switch_output(&card, &plan.output);
	say("%s now plays through %s to %s", plan.system_title, card.device,
	    plan.output.title);
	mention_settings(&card, &plan.output);
	say("For a head that fits you, take three minutes for pinna quiz");
	say("pinna setup --undo puts everything back");
	if (!args->no_test && speaker_test_play(&card, &test))
		notice("the speaker test did not play: %s", failure_message());
	return 0;
}

/* A module that no longer loads is a likely reason for wanting this. */
int output_undo(const char *name)
{
	struct card card __free(card) = { 0 };
	struct record record;
	int err = choices_open_card(&card, name, CARD_WRITE) ?:
			  record_read(&record, card.id);

	if (!err && *record.system)
		err = setup_undo(&record, &card);
	if (!err && *record.system)
		switch_output(&card, NULL);
	if (!err)
		say("%s", *record.system ?
				  "The sound settings are as they were" :
				  "There is nothing to undo");
	return err;
}

static int serve(const char *card_id, struct record *record)
{
	struct card card __free(card) = { 0 };
	struct switcher switcher __free(switcher) = { .card_id = card_id,
						      .suit = switch_for_link };
	int err = card_open(&card, card_id, CARD_WRITE) ?:
			  switcher_open(&switcher);

	return err ? err :
		     setup_system(record)->link(&card, record, &switcher,
						&front_end->cancelled);
}

/* The server, the output and the card may each go away and come back. */
static void keep_serving(const char *card_id, struct record *record)
{
	char last[512] = "";

	while (!front_end->cancelled && serve(card_id, record)) {
		if (strncmp(last, failure_message(), sizeof(last) - 1) != 0)
			notice("waiting: %s", failure_message());
		text_copy_clean(last, sizeof(last), failure_message());
		pause_or_stop(1);
	}
}

static int find_card(char *id, size_t size, const char *name)
{
	struct card card __free(card) = { 0 };
	int err = card_open(&card, name, CARD_READ);

	if (err)
		return err;
	snprintf(id, size, "%s", card.id);
	/* Without systemd nothing else does this after a boot. */
	if (restore_first_filter(&card))
		notice("%s", failure_message());
	return 0;
}

int output_link(const char *card)
{
	struct record record;
	char id[32];
	int err = find_card(id, sizeof(id), card);

	if (!err)
		err = record_read(&record, id);
	if (err)
		return err;
	if (!*record.system)
		return failure(ENOENT,
			       "hw:%s: it is not set up; run pinna setup", id);
	err = service_become(LINK_SERVICE(id));
	if (!err)
		keep_serving(id, &record);
	if (err != -EALREADY)
		return err;
	notice("%s", failure_message());
	return 0;
}
