/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What this program writes into a filter's cookie. One whose output had no say is "Pi"
 * and 48 bits of its profile's hash. Any other has 32 of those, 24 of the hash of its
 * output's mode, and flags.
 */
#ifndef PINNA_CARD_COOKIE_H
#define PINNA_CARD_COOKIE_H

#include "base/types.h"

#define COOKIE_PLAIN BIT_ULL(56)
#define COOKIE_OWN_PROFILE BIT_ULL(57)
#define COOKIE_OWN_CORRECTION BIT_ULL(58)

static inline bool cookie_has_mode(u64 cookie)
{
	return cookie >> 60 == 0xd;
}

static inline bool cookie_is_ours(u64 cookie)
{
	return cookie >> 48 == 0x5069 || cookie_has_mode(cookie);
}

static inline bool cookie_has(u64 cookie, u64 flag)
{
	return cookie_has_mode(cookie) && (cookie & flag);
}

static inline u64 cookie_make(u64 profile_hash, u64 mode_hash, u64 flags)
{
	profile_hash = (profile_hash ^ profile_hash >> 48) & (BIT_ULL(48) - 1);
	if (!mode_hash)
		return 0x5069ULL << 48 | profile_hash;
	return 0xdULL << 60 | flags | (mode_hash >> 40) << 32 |
	       (u32)profile_hash;
}

static inline bool cookie_is_of_profile(u64 cookie, u64 profile_hash)
{
	u64 bare = cookie_make(profile_hash, 0, 0);

	return cookie_has_mode(cookie) ? (u32)cookie == (u32)bare :
					 cookie == bare;
}

static inline bool cookie_is_of_mode(u64 cookie, u64 mode_hash)
{
	if (!cookie_has_mode(cookie))
		return !mode_hash;
	return mode_hash &&
	       (cookie >> 32 & (BIT_ULL(24) - 1)) == mode_hash >> 40;
}

/* Whether neither the card's switch nor the output's settings have it play plain stereo. */
static inline bool status_is_virtualised(const struct pinna_status *status)
{
	return (status->flags & PINNA_STATUS_SURROUND) &&
	       !cookie_has(status->cookie, COOKIE_PLAIN);
}

#endif
