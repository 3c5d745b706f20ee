// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The system's service and the user's start on the same events, in any order.
 * Root only supplies what a card lacks, and a user replaces what differs; so the
 * user's settings prevail whichever of the two comes last.
 */
#include "base/error.h"
#include "base/text.h"
#include "card/route.h"
#include "cli/restore.h"
#include "cli/running.h"
#include "cli/upload.h"
#include "io/state.h"

void restore_note(struct restore *restore, int err)
{
	if (!err)
		return;
	if (restore->err)
		notice("%s", restore->message);
	restore->err = err;
	text_copy_clean(restore->message, sizeof(restore->message),
			error_message());
}

static int design(struct job *job, const struct card *card,
		  const struct state *state, u32 rate)
{
	struct design_target target = { .rate = rate };
	struct design_options options;
	char *path __free(free) = NULL;
	int err = 0;

	design_options_init(&options);
	if (*state->profile)
		err = state_path(&path, card->id, STATE_PROFILE);
	if (!err)
		err = job_design(job, path, &options, &target);
	job->name = path ? state->profile : job->name;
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
	struct job job __free(job) = { 0 };
	struct pinna_status status;
	int err = design(&job, card, state, rate);

	/* Designing takes long enough for someone to have run pinna load. */
	if (!err)
		err = card_status(card, &status);
	if (err || must_stay(&status, replace) ||
	    upload_is_running(&status, &job, rate))
		return err;
	if (status.rate != rate)
		err = route_set_rate(card, rate);
	*rate_refused = err;
	return err ? err : upload_only(card, &job, rate);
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
	notice("staying at %u Hz: %s", status.rate, error_message());
	return load_at(card, state, status.rate, replace, &rate_refused);
}

static bool leads_to(const struct pinna_status *status,
		     const struct device *device)
{
	return (int)status->route.card == device->card &&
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
		printf("%s is absent; the route waits for it\n", state->route);
	if (err)
		return err == -ENODEV ? 0 : err;
	if (!whole_card && !concerns(restore, device.card))
		return 0;
	err = card_status(card, &status);
	if (err || ((status.flags & PINNA_STATUS_ROUTED) &&
		    (!replace || leads_to(&status, &device))))
		return err;
	err = route_start(card, &device, state->route_buffer_ms);
	if (!err)
		printf("Routed %s to %s\n", card->device, device.name);
	return err;
}

void restore_card(struct restore *restore, const struct card *card)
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
}
