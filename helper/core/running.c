// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A filter's cookie is a hash of its profile, and whoever loads one leaves a copy
 * in their state. So a file is known to be the right one, whoever loaded last.
 */
#include <fcntl.h>
#include <sys/file.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/text.h"
#include "card/cookie.h"
#include "core/running.h"
#include "io/profile/profile_file.h"
#include "io/source_file.h"
#include "io/state.h"

static int hash_profile(u64 *hash, const struct profile *profile)
{
	struct chunk_writer writer __free(chunk_writer) = { 0 };
	int err = profile_serialise(profile, &writer);

	*hash = hash_add(HASH_START, writer.data, err ? 0 : writer.size);
	return err;
}

int running_cookie(u64 *cookie, const struct design *design)
{
	u64 flags =
		(design->plain ? COOKIE_PLAIN : 0) |
		(design->mode.own_profile ? COOKIE_OWN_PROFILE : 0) |
		(design_has_own_correction(design) ? COOKIE_OWN_CORRECTION : 0);
	int err = hash_profile(cookie, &design->profile);

	*cookie = cookie_make(*cookie, output_mode_hash(&design->mode), flags);
	return err;
}

static int node_of(const struct card *card)
{
	struct pollfd node;

	return snd_hwdep_poll_descriptors(card->hwdep, &node, 1) == 1 ?
		       node.fd :
		       -1;
}

int running_lock(const struct card *card)
{
	return flock(node_of(card), LOCK_EX) ?
		       failure_errno(card->device, "lock") :
		       0;
}

void running_unlock(const struct card *card)
{
	flock(node_of(card), LOCK_UN);
}

/* A record lock is apart from the flock() of running_lock(). */
int running_claim_tracking(const struct card *card)
{
	struct flock lock = { .l_type = F_WRLCK };

	if (fcntl(node_of(card), F_OFD_SETLK, &lock) && errno == EAGAIN)
		return failure(
			EBUSY,
			"%s: another pinna track is following a head on it; stop that one, or give another --card",
			card->device);
	return 0;
}

void running_release(struct running *running)
{
	free(running->path);
	profile_release(&running->profile);
	*running = (struct running){ 0 };
}

static int read_profile(struct running *running)
{
	struct design_options none;

	design_options_init(&none);
	return source_file_read(&running->profile, running->path, &none);
}

/* Leaves @running empty unless its path leads to the profile of @wanted. */
static bool matches(struct running *running, u64 wanted)
{
	u64 hash;

	if (!read_profile(running) && !hash_profile(&hash, &running->profile) &&
	    cookie_is_of_profile(wanted, hash))
		return true;
	running_release(running);
	return false;
}

static bool find_in_state(struct running *running, const struct card *card,
			  u64 cookie, bool systems)
{
	static const char *const names[] = { STATE_RUNNING, STATE_PROFILE };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (state_path_to_read(&running->path, card->id, names[i],
				       systems))
			running_release(running);
		else if (matches(running, cookie))
			return true;
	}
	return false;
}

static bool find_in_outputs(struct running *running, const struct card *card,
			    u64 cookie)
{
	struct outputs outputs __free(outputs) = { 0 };

	if (!cookie_has(cookie, COOKIE_OWN_PROFILE) ||
	    outputs_read(&outputs, card->id))
		return false;
	for (u32 i = 0; i < outputs.count; i++) {
		if (outputs_path(&running->path, card->id,
				 outputs.entry[i].number, OUTPUT_PROFILE))
			running_release(running);
		else if (matches(running, cookie))
			return true;
	}
	return false;
}

static bool find(struct running *running, const struct card *card, u64 cookie)
{
	return find_in_outputs(running, card, cookie) ||
	       find_in_state(running, card, cookie, false) ||
	       find_in_state(running, card, cookie, true) ||
	       matches(running, cookie);
}

int running_find(struct running *running, const struct card *card)
{
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err)
		return err;
	if (!(status.flags & PINNA_STATUS_LOADED))
		return read_profile(running);
	if (!cookie_is_ours(status.cookie))
		return failure(
			ENOENT,
			"%s: its filter '%s' came from another program, so it has no profile; run pinna load",
			card->device, status.name);
	if (!find(running, card, status.cookie))
		return failure(
			ENOENT,
			"%s: the profile '%s' was loaded by another user, or its copy is gone; run this as that user, or run pinna load",
			card->device, status.name);
	running->is_outputs_own = cookie_has(status.cookie, COOKIE_OWN_PROFILE);
	text_copy_clean(running->name, sizeof(running->name), status.name);
	return 0;
}

int running_read(struct design *design, const struct card *card,
		 const struct design_options *options)
{
	struct running running __free(running) = { 0 };
	int err = running_find(&running, card) ?:
			  design_read(design, running.path, options);

	design->mode.own_profile = running.is_outputs_own &&
				   *design->mode.entry.profile;
	return err || !*running.name ? err :
				       design_rename(design, running.name);
}
