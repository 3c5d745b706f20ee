// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/front_end.h"
#include "core/running.h"
#include "core/upload.h"
#include "design/source/speakers.h"
#include "io/profile/profile_file.h"
#include "io/state.h"

bool upload_is_running(const struct pinna_status *status,
		       const struct design *design, u32 rate)
{
	char name[PINNA_NAME_BYTES];
	u64 cookie;

	design_short_name(name, sizeof(name), design);
	return (status->flags & PINNA_STATUS_LOADED) && status->rate == rate &&
	       !strcmp(status->name, name) &&
	       !running_cookie(&cookie, design) && status->cookie == cookie;
}

static void mention_output(const struct design *design)
{
	const struct output_mode *mode = &design->mode;

	if (design->plain)
		say("%s gets plain stereo; pinna on changes that",
		    mode->entry.output.title);
	if (mode->correction.eq.count && design_has_own_correction(design))
		notice("this profile has a correction of its own, so that for %s is left out",
		       mode->correction.name);
}

int upload_only(const struct card *card, const struct design *design, u32 rate)
{
	const struct pinna_filter *filter = &design->filter;
	char name[PINNA_NAME_BYTES];
	u64 cookie;
	int err = running_cookie(&cookie, design);

	design_short_name(name, sizeof(name), design);
	if (!err)
		err = card_load(card, filter, rate, name, cookie);
	if (!err)
		say("Loaded %s into %s: %s, %u taps at %u Hz", name,
		    card->device,
		    layout_name_of_slots(filter->slot, filter->inputs),
		    filter->taps, rate);
	if (!err)
		mention_output(design);
	if (!err && filter->slot[0] >= PINNA_SLOT_FEED)
		say("Play the feed to hw:%s,%d. Other sound is silent with this filter.",
		    card->id, PINNA_PCM_FEED);
	return err;
}

static int save_as_outputs_own(const struct card *card,
			       const struct design *design)
{
	char *path __free(free) = NULL;

	return outputs_path(&path, card->id, design->mode.entry.number, OUTPUT_PROFILE) ?:
		       profile_write(&design->profile, path);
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
			       failure_message());
	} else if (design->mode.own_profile ?
			   save_as_outputs_own(card, design) :
			   state_save_profile(card->id, &design->profile, name,
					      rate)) {
		notice("loaded, but not remembered for the next boot: %s",
		       failure_message());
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
