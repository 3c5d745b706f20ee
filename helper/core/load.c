// SPDX-License-Identifier: GPL-2.0-or-later
#include "card/cookie.h"
#include "core/front_end.h"
#include "core/head.h"
#include "core/load.h"
#include "core/running.h"
#include "design/source/speakers.h"
#include "desktop/server_rate.h"
#include "io/profile/profile_file.h"
#include "io/source_file.h"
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
			       error_message());
	} else if (design->mode.own_profile ?
			   save_as_outputs_own(card, design) :
			   state_save_profile(card->id, &design->profile, name,
					      rate)) {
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

/* The user's remembered profile, or else the system's, or else the default head. */
static int read_remembered(struct design *design, const struct card *card,
			   const struct design_options *none)
{
	char *path __free(free) = NULL;
	struct state state;
	int err = state_read(&state, card->id) ?:
			  state_path_to_read(&path, card->id, STATE_PROFILE,
					     !*state.profile);

	if (err)
		return err;
	if (!*state.profile && (state_is_systems() || access(path, R_OK)))
		return design_read(design, NULL, none);
	return design_read(design, path, none) ?:
		       design_rename(design, *state.profile ?
						     state.profile :
						     "the system's profile");
}

int load_read_outputs_own(struct design *design, const struct card *card)
{
	char *path __free(free) = NULL;
	struct design_options none;

	design_options_init(&none);
	design->mode.own_profile = true;
	return outputs_path(&path, card->id, design->mode.entry.number, OUTPUT_PROFILE) ?:
		       design_read(design, path, &none) ?:
		       design_rename(design, design->mode.entry.profile);
}

int load_for_output(const struct card *card, const struct sound_output *output,
		    enum load_cause cause)
{
	struct design design __free(design) = { 0 };
	struct output_mode *mode = &design.mode;
	struct design_options none;
	struct pinna_status status;
	int err = card_status(card, &status);
	bool was_own = !err && cookie_has(status.cookie, COOKIE_OWN_PROFILE);

	if (err)
		return err;
	design_options_init(&none);
	output_mode_read(mode, card, output);
	mode->own_profile = *mode->entry.profile &&
			    (was_own || cause != LOAD_EDITED);
	if (cause != LOAD_NEW_PROFILE &&
	    cookie_is_of_mode(status.cookie, output_mode_hash(mode)))
		return 0;
	if (mode->own_profile && cause != LOAD_EDITED)
		err = load_read_outputs_own(&design, card);
	else if (was_own != mode->own_profile ||
		 !(status.flags & PINNA_STATUS_LOADED))
		err = read_remembered(&design, card, &none);
	else
		err = running_read(&design, card, &none);
	if (!err)
		err = design_finish(
			&design, &none,
			&(struct design_target){ .rate = status.rate });
	return err ? err : upload_only(card, &design, status.rate);
}

/* A profile that this output does not play must be fit for the next. */
static int check_unplayed(struct design *design)
{
	struct design_options none;

	design_options_init(&none);
	return design->plain ?
		       design_complete(&design->profile, design->name, &none) :
		       0;
}

/* The output may have changed while the filter was designed. */
static int catch_up(const struct card *card, const struct design *design)
{
	struct output_mode now __free(output_mode) = { 0 };
	int err = running_lock(card);

	output_mode_read(&now, card, NULL);
	now.own_profile = design->mode.own_profile;
	if (!err && output_mode_hash(&now) != output_mode_hash(&design->mode))
		err = load_for_output(card, NULL, LOAD_SWITCHED);
	running_unlock(card);
	return err;
}

/* Loading a head, and not a profile or a name, chooses it. */
static bool is_bare_head(const struct design *design, const char *source)
{
	return source && design->name == source &&
	       design->profile.source.shape.kind == SOURCE_HEAD &&
	       !source_file_is_profile(source);
}

static void remember_head(const struct design *design)
{
	if (head_store(&design->profile))
		notice("loaded, but the presets will not use this head: %s",
		       error_message());
	else
		say("The presets now use this head; pinna head default undoes that");
}

int load_profile(const struct card *card, const char *source,
		 const struct design_options *options,
		 const struct load_request *request)
{
	struct design design __free(design) = { 0 };
	const struct output_entry *entry = &design.mode.entry;
	struct design_target target = { 0 };
	struct pinna_status status;
	int err = card_status(card, &status);
	bool is_head;

	if (err)
		return err;
	target.rate = request->rate ? request->rate : status.rate;
	output_mode_read(&design.mode, card, NULL);
	err = request->amends ? running_read(&design, card, options) :
				design_read(&design, source, options);
	if (!err && request->new_head)
		err = head_put_into(&design.profile);
	if (!err)
		err = design_finish(&design, options, &target) ?:
			      check_unplayed(&design)	       ?:
								 pause_or_stop(0);
	if (!err && request->name)
		err = library_store(&design.profile, request->name);
	if (!err)
		err = running_lock(card);
	/* A new rate unloads the running filter, so its successor must be ready. */
	if (!err && request->rate)
		err = server_set_rate(card, request->rate);
	if (err)
		return err;
	is_head = is_bare_head(&design, source);
	design.name = request->name ? request->name : design.name;
	err = upload_and_keep(card, &design, target.rate, !request->no_save);
	if (!err && is_head && !request->no_save)
		remember_head(&design);
	if (!err && *entry->profile && !design.mode.own_profile)
		notice("%s returns to its own profile, %s, when it is next switched to",
		       entry->output.title, entry->profile);
	return err ? err : catch_up(card, &design);
}
