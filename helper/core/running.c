// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A filter's cookie is a hash of its profile, and whoever loads one leaves a copy
 * in their state. So a file is known to be the right one, whoever loaded last.
 */
#include <fcntl.h>
#include <sys/file.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "core/running.h"
#include "io/profile/profile_file.h"
#include "io/source_file.h"
#include "io/state.h"

/* "Pi" in the top bits tells this program's filters from those of others. */
#define COOKIE_MARK 0x5069ULL
#define HASH_BITS 48

#define FNV_BASIS 0xcbf29ce484222325ULL
#define FNV_PRIME 0x100000001b3ULL

int running_cookie(u64 *cookie, const struct profile *profile)
{
	struct chunk_writer writer __free(chunk_writer) = { 0 };
	int err = profile_serialise(profile, &writer);
	u64 hash = FNV_BASIS;

	for (size_t i = 0; !err && i < writer.size; i++)
		hash = (hash ^ writer.data[i]) * FNV_PRIME;
	hash = (hash ^ hash >> HASH_BITS) & (BIT_ULL(HASH_BITS) - 1);
	*cookie = COOKIE_MARK << HASH_BITS | hash;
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
	u64 cookie;

	if (!read_profile(running) &&
	    !running_cookie(&cookie, &running->profile) && cookie == wanted)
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

static bool find(struct running *running, const struct card *card, u64 cookie)
{
	return find_in_state(running, card, cookie, false) ||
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
	if (status.cookie >> HASH_BITS != COOKIE_MARK)
		return failure(
			ENOENT,
			"%s: its filter '%s' came from another program, so it has no profile; run pinna load",
			card->device, status.name);
	if (!find(running, card, status.cookie))
		return failure(
			ENOENT,
			"%s: the profile '%s' was loaded by another user, or its copy is gone; run this as that user, or run pinna load",
			card->device, status.name);
	text_copy_clean(running->name, sizeof(running->name), status.name);
	return 0;
}

/* A design only borrows its name, from its library if from nowhere else. */
static int rename_design(struct design *design, const char *name)
{
	struct library_entry *entry = alloc_array(struct library_entry, 1);

	if (!entry)
		return -ENOMEM;
	text_copy_clean(entry->name, sizeof(entry->name), name);
	library_release(&design->library);
	design->library = (struct library){ .count = 1, .entry = entry };
	design->name = entry->name;
	return 0;
}

int running_design(struct design *design, const struct card *card,
		   const struct design_options *options,
		   const struct design_target *target)
{
	struct running running __free(running) = { 0 };
	int err = running_find(&running, card);

	if (!err)
		err = design_make(design, running.path, options, target);
	return err || !*running.name ? err :
				       rename_design(design, running.name);
}
