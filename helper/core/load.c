// SPDX-License-Identifier: GPL-2.0-or-later
#include "card/cookie.h"
#include "core/front_end.h"
#include "core/head.h"
#include "core/load.h"
#include "core/running.h"
#include "core/upload.h"
#include "desktop/server_rate.h"
#include "io/source_file.h"
#include "io/state.h"

/* The user's remembered profile, or else the system's, or else the default head. */
static int read_remembered(struct design *design, const struct card *card,
			   const struct design_options *none)
{
	char *path __free(free) = NULL;
	struct state state;
	int err = state_read(&state, card->id);

	if (!err)
		err = state_path_to_read(&path, card->id, STATE_PROFILE,
					 !*state.profile);
	if (err)
		return err;
	if (!*state.profile && (state_is_systems() || access(path, R_OK)))
		return design_read(design, NULL, none);
	err = design_read(design, path, none);
	return err ? err :
		     design_rename(design, *state.profile ?
						   state.profile :
						   "the system's profile");
}

int load_read_outputs_own(struct design *design, const struct card *card)
{
	char *path __free(free) = NULL;
	struct design_options none;
	int err = outputs_path(&path, card->id, design->mode.entry.number,
			       OUTPUT_PROFILE);

	design_options_init(&none);
	design->mode.own_profile = true;
	if (!err)
		err = design_read(design, path, &none);
	return err ? err : design_rename(design, design->mode.entry.profile);
}

int load_for_output(const struct card *card, const struct sound_output *output,
		    enum load_cause cause)
{
	struct design design __free(design) = { 0 };
	struct output_mode *mode = &design.mode;
	struct design_options none;
	struct design_target target;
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
	target = design_target_of(&status);
	if (!err)
		err = design_finish(&design, &none, &target);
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
		       failure_message());
	else
		say("The presets now use this head; pinna head default undoes that");
}

int load_profile(const struct card *card, const char *source,
		 const struct design_options *options,
		 const struct load_request *request)
{
	struct design design __free(design) = { 0 };
	const struct output_entry *entry = &design.mode.entry;
	struct design_target target;
	struct pinna_status status;
	int err = card_status(card, &status);
	bool is_head;

	if (err)
		return err;
	target = design_target_of(&status);
	target.rate = request->rate ? request->rate : status.rate;
	output_mode_read(&design.mode, card, NULL);
	err = request->amends ? running_read(&design, card, options) :
				design_read(&design, source, options);
	if (!err && request->new_head)
		err = head_put_into(&design.profile);
	if (!err)
		err = design_finish(&design, options, &target);
	if (!err)
		err = check_unplayed(&design);
	if (!err)
		err = pause_or_stop(0);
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
