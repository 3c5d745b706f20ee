// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "cli/running.h"
#include "cli/upload.h"
#include "design/speakers.h"
#include "io/state.h"

bool upload_is_running(const struct pinna_status *status, const struct job *job,
		       u32 rate)
{
	char name[PINNA_NAME_BYTES];
	u64 cookie;

	job_short_name(name, sizeof(name), job);
	return (status->flags & PINNA_STATUS_LOADED) && status->rate == rate &&
	       !strcmp(status->name, name) &&
	       !running_cookie(&cookie, &job->profile) &&
	       status->cookie == cookie;
}

int upload_only(const struct card *card, const struct job *job, u32 rate)
{
	const struct pinna_filter *filter = &job->filter;
	char name[PINNA_NAME_BYTES];
	u64 cookie;
	int err = running_cookie(&cookie, &job->profile);

	job_short_name(name, sizeof(name), job);
	if (!err)
		err = card_load(card, filter, rate, name, cookie);
	if (!err)
		printf("Loaded %s into %s: %s, %u taps at %u Hz\n", name,
		       card->device,
		       layout_name_of_slots(filter->slot, filter->inputs),
		       filter->taps, rate);
	if (!err && filter->slot[0] >= PINNA_SLOT_FEED)
		printf("Play the feed to hw:%s,%d. Other sound is silent with this filter.\n",
		       card->id, PINNA_PCM_FEED);
	return err;
}

/* The filter plays by now, so a failure is only worth a notice. */
static void keep(const struct card *card, const struct job *job, u32 rate,
		 bool remember)
{
	char name[PINNA_NAME_BYTES];

	job_short_name(name, sizeof(name), job);
	if (!remember) {
		if (state_save_running(card->id, &job->profile))
			notice("loaded, but pinna set will not find the profile: %s",
			       error_message());
	} else if (state_save_profile(card->id, &job->profile, name, rate)) {
		notice("loaded, but not remembered for the next boot: %s",
		       error_message());
	} else {
		state_save_running(card->id, NULL);
	}
}

int upload_and_keep(const struct card *card, const struct job *job, u32 rate,
		    bool remember)
{
	int err = running_lock(card);

	if (!err)
		err = upload_only(card, job, rate);
	if (!err)
		keep(card, job, rate, remember);
	running_unlock(card);
	return err;
}
