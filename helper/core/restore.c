// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The system's service and the user's start on the same events, in any order.
 * Root only supplies what a card lacks, and a user replaces what differs; so the
 * user's settings prevail whichever of the two comes last.
 */
#include "base/text.h"
#include "card/cookie.h"
#include "card/iec958.h"
#include "card/route.h"
#include "core/front_end.h"
#include "core/load.h"
#include "core/restore.h"
#include "core/running.h"
#include "core/switch.h"
#include "core/upload.h"
#include "io/state.h"

/**
 * struct restore - one run over the cards
 * @appeared: see restore_cards()
 * @force: likewise
 * @err: the last failure, or 0; one failure does not stop the rest of the work
 * @message: that failure's; earlier ones have been given as notices
 */
struct restore {
	int appeared;
	bool force;
	int err;
	char message[1024];
};

/* Takes note of @err, unless it is 0, with the present error message. */
static void restore_note(struct restore *restore, int err)
{
	if (!err)
		return;
	if (restore->err)
		notice("%s", restore->message);
	restore->err = err;
	text_copy_clean(restore->message, sizeof(restore->message),
			failure_message());
}

static int design_remembered(struct design *design, const struct card *card,
			     const struct state *state, u32 rate)
{
	struct design_target target;
	struct pinna_status status;
	struct design_options options;
	char *path __free(free) = NULL;
	int err = card_status(card, &status);

	if (err)
		return err;
	target = design_target_of(&status);
	target.rate = rate;
	design_options_init(&options);
	output_mode_read(&design->mode, card, NULL);
	if (*design->mode.entry.profile)
		return load_read_outputs_own(design, card) ?:
			       design_finish(design, &options, &target);
	if (*state->profile)
		err = state_path(&path, card->id, STATE_PROFILE);
	if (!err)
		err = design_make(design, path, &options, &target);
	design->name = path ? state->profile : design->name;
	return err;
}

static bool must_stay(const struct pinna_status *status, bool replace)
{
	return !replace && (status->flags & PINNA_STATUS_LOADED);
}

/* Sets @rate_refused if the card is as it was, only because of @rate. */
static int load_at(const struct card *card, const struct state *state, u32 rate,
		   bool replace, bool *rate_refused)
{
	struct design design __free(design) = { 0 };
	struct pinna_status status;
	int err = design_remembered(&design, card, state, rate);

	/* Designing takes long enough for someone to have run pinna load. */
	if (!err)
		err = card_status(card, &status);
	if (err || must_stay(&status, replace) ||
	    upload_is_running(&status, &design, rate))
		return err;
	if (status.rate != rate)
		err = route_set_rate(card, rate);
	*rate_refused = err;
	return err ? err : upload_only(card, &design, rate);
}

static int restore_filter(const struct card *card, const struct state *state,
			  bool replace)
{
	struct pinna_status status;
	bool rate_refused = false;
	int err = card_status(card, &status);

	if (err || must_stay(&status, replace))
		return err;
	err = load_at(card, state, state->rate ? state->rate : status.rate,
		      replace, &rate_refused);
	if (!rate_refused)
		return err;
	notice("staying at %u Hz: %s", status.rate, failure_message());
	return load_at(card, state, status.rate, replace, &rate_refused);
}

static bool leads_to(const struct pinna_status *status,
		     const struct device *device)
{
	return (status->flags & PINNA_STATUS_ROUTED) &&
	       (int)status->route.card == device->card &&
	       (int)status->route.device == device->number;
}

static bool concerns(const struct restore *restore, int card_number)
{
	return restore->appeared == RESTORE_EVERYTHING ||
	       restore->appeared == card_number;
}

static int restore_route(const struct restore *restore, const struct card *card,
			 const struct state *state, bool replace)
{
	bool whole_card = concerns(restore, card->index);
	struct pinna_status status;
	struct device device;
	int err = device_find(&device, state->route);

	if (err == -ENODEV && whole_card)
		say("%s is absent; the route waits for it", state->route);
	if (err)
		return err == -ENODEV ? 0 : err;
	if (!whole_card && !concerns(restore, device.card))
		return 0;
	err = card_status(card, &status);
	if (err)
		return err;
	/* Since the route was made, alsactl may have restored an older mixer. */
	if (leads_to(&status, &device))
		return iec958_enable(&device);
	if ((status.flags & PINNA_STATUS_ROUTED) && !replace)
		return 0;
	/* A filter that suits a user's output is not root's to replace. */
	err = (replace || !cookie_has_mode(status.cookie) ?
		       switch_route :
		       route_start)(card, &device, state->route_buffer_ms);
	if (!err)
		say("Routed %s to %s", card->device, device.name);
	return err;
}

/* @card is open for writing, and stays locked until it is closed. */
static void restore_card(struct restore *restore, const struct card *card)
{
	static const struct state nothing;
	bool replace = restore->force || !state_is_systems();
	bool whole_card = concerns(restore, card->index);
	struct state state;

	restore_note(restore, running_lock(card));
	restore_note(restore, state_read(&state, card->id));
	if (whole_card && *state.profile)
		restore_note(restore, restore_filter(card, &state, replace));
	/* A user's service must not get in ahead of the system's profile. */
	if (whole_card &&
	    (state_is_systems() || restore->appeared == RESTORE_EVERYTHING))
		restore_note(restore, restore_filter(card, &nothing, false));
	if (*state.route)
		restore_note(restore,
			     restore_route(restore, card, &state, replace));
	else if (whole_card && state.route_off && restore->force)
		restore_note(restore, route_stop(card));
	/* The filter may be the system's, which knows nothing of this user's outputs. */
	if (whole_card && replace)
		restore_note(restore,
			     load_for_output(card, NULL, LOAD_SWITCHED));
}

static int open_and_restore(struct restore *restore, const char *name)
{
	struct card card __free(card) = { 0 };
	int err = card_open(&card, name, CARD_WRITE);

	if (!err)
		restore_card(restore, &card);
	return err;
}

static int restore_all(struct restore *restore)
{
	struct card first __free(card) = { 0 };
	int err = card_open(&first, NULL, CARD_READ);
	int number = first.index;
	char name[16];

	/* Other sound cards appear whether or not the module is loaded. */
	if (err == -ENODEV && restore->appeared != RESTORE_EVERYTHING)
		return 0;
	if (err)
		return err;
	do {
		snprintf(name, sizeof(name), "%d", number);
		err = open_and_restore(restore, name);
		if (err != -ENODEV)
			restore_note(restore, err);
	} while (!snd_card_next(&number) && number >= 0);
	return 0;
}

int restore_cards(const char *card, int appeared, bool force)
{
	struct restore restore = { .appeared = appeared, .force = force };

	restore_note(&restore, card ? open_and_restore(&restore, card) :
				      restore_all(&restore));
	return restore.err ? failure(-restore.err, "%s", restore.message) : 0;
}

int restore_first_filter(const struct card *card)
{
	struct restore restore = { .appeared = RESTORE_EVERYTHING };
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err || (status.flags & PINNA_STATUS_LOADED))
		return err;
	err = open_and_restore(&restore, card->id);
	if (!err)
		err = card_status(card, &status);
	if (err || !restore.err)
		return err;
	if (!(status.flags & PINNA_STATUS_LOADED))
		return failure(-restore.err, "%s", restore.message);
	notice("%s", restore.message);
	return 0;
}
