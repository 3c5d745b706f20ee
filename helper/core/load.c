// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/front_end.h"
#include "core/load.h"
#include "core/running.h"
#include "design/source/speakers.h"
#include "desktop/server.h"
#include "io/state.h"

bool upload_is_running(const struct pinna_status *status,
		       const struct design *design, u32 rate)
{
	char name[PINNA_NAME_BYTES];
	u64 cookie;

	design_short_name(name, sizeof(name), design);
	return (status->flags & PINNA_STATUS_LOADED) && status->rate == rate &&
	       !strcmp(status->name, name) &&
	       !running_cookie(&cookie, &design->profile) &&
	       status->cookie == cookie;
}

int upload_only(const struct card *card, const struct design *design, u32 rate)
{
	const struct pinna_filter *filter = &design->filter;
	char name[PINNA_NAME_BYTES];
	u64 cookie;
	int err = running_cookie(&cookie, &design->profile);

	design_short_name(name, sizeof(name), design);
	if (!err)
		err = card_load(card, filter, rate, name, cookie);
	if (!err)
		say("Loaded %s into %s: %s, %u taps at %u Hz", name,
		    card->device,
		    layout_name_of_slots(filter->slot, filter->inputs),
		    filter->taps, rate);
	if (!err && filter->slot[0] >= PINNA_SLOT_FEED)
		say("Play the feed to hw:%s,%d. Other sound is silent with this filter.",
		    card->id, PINNA_PCM_FEED);
	return err;
}

/* The filter plays by now, so a failure is only worth a notice. */
static void keep(const struct card *card, const struct design *design, u32 rate,
		 bool remember)
{
	char name[PINNA_NAME_BYTES];

	design_short_name(name, sizeof(name), design);
	if (!remember) {
		if (state_save_running(card->id, &design->profile))
			notice("loaded, but pinna set will not find the profile: %s",
			       error_message());
	} else if (state_save_profile(card->id, &design->profile, name, rate)) {
		notice("loaded, but not remembered for the next boot: %s",
		       error_message());
	} else {
		state_save_running(card->id, NULL);
	}
}

int upload_and_keep(const struct card *card, const struct design *design,
		    u32 rate, bool remember)
{
	int err = running_lock(card);

	if (!err)
		err = upload_only(card, design, rate);
	if (!err)
		keep(card, design, rate, remember);
	running_unlock(card);
	return err;
}

int load_profile(const struct card *card, const char *source,
		 const struct design_options *options,
		 const struct load_request *request)
{
	struct design design __free(design) = { 0 };
	struct design_target target = { 0 };
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err)
		return err;
	target.rate = request->rate ? request->rate : status.rate;
	err = request->amends ?
		      running_design(&design, card, options, &target) :
		      design_make(&design, source, options, &target);
	if (!err)
		err = pause_or_stop(0);
	if (!err && request->name) {
		design.name = request->name;
		err = library_store(&design.profile, request->name);
	}
	if (!err)
		err = running_lock(card);
	/* A new rate unloads the running filter, so its successor must be ready. */
	if (!err && request->rate)
		err = server_set_rate(card, request->rate);
	return err ? err :
		     upload_and_keep(card, &design, target.rate,
				     !request->no_save);
}
