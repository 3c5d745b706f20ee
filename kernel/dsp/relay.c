// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "relay.h"

#define FADE_FRAMES (1 << PINNA_FADE_BITS)

/* More than the limiter delays, so that a quiet relay means a quiet engine. */
#define LINGER_FRAMES 512

void pinna_relay_release(struct pinna_relay *relay)
{
	pinna_branch_free(relay->playing);
	pinna_branch_free(relay->leaving);
	pinna_branch_free(relay->waiting);
}

static void replace_branch(struct pinna_branch **place,
			   struct pinna_branch *branch,
			   struct pinna_garbage **garbage)
{
	if (*place)
		pinna_garbage_drop(garbage, &(*place)->garbage);
	*place = branch;
}

void pinna_relay_offer(struct pinna_relay *relay, struct pinna_branch *branch,
		       struct pinna_garbage **garbage)
{
	replace_branch(&relay->waiting, branch, garbage);
}

void pinna_relay_reset(struct pinna_relay *relay,
		       struct pinna_garbage **garbage)
{
	replace_branch(&relay->leaving, NULL, garbage);
	if (relay->waiting)
		replace_branch(&relay->playing, relay->waiting, garbage);
	relay->waiting = NULL;
	pinna_convolver_reset(&relay->playing->convolver, garbage);
}

bool pinna_relay_is_quiet(const struct pinna_relay *relay, u32 frames)
{
	if (relay->leaving &&
	    !pinna_convolver_is_quiet(&relay->leaving->convolver, frames))
		return false;
	return pinna_convolver_is_quiet(&relay->playing->convolver, frames);
}

static void relay_hand_over(struct pinna_relay *relay)
{
	relay->leaving = relay->playing;
	relay->playing = relay->waiting;
	relay->waiting = NULL;
	relay->handed_frames = 0;
	relay->hushed_frames = 0;
}

/* A tail may last seconds, which is too long for the next filter to wait. */
static void relay_add_tail(struct pinna_relay *relay,
			   s64 *const out[PINNA_EARS], u32 frames)
{
	bool hush = relay->waiting && relay->handed_frames >= FADE_FRAMES;
	u32 ear, i;

	for (i = 0; i < frames; i++) {
		s32 gain = PINNA_Q30_ONE -
			   pinna_fade_in(relay->hushed_frames, PINNA_FADE_BITS);

		for (ear = 0; ear < PINNA_EARS; ear++)
			out[ear][i] +=
				pinna_wide_scale(relay->tail[ear][i], gain);
		relay->hushed_frames += hush;
	}
}

static bool relay_leaving_is_done(const struct pinna_relay *relay)
{
	return relay->hushed_frames >= FADE_FRAMES ||
	       (relay->handed_frames >= FADE_FRAMES &&
		pinna_convolver_is_quiet(&relay->leaving->convolver,
					 LINGER_FRAMES));
}

static void relay_run_branch(const struct pinna_relay *relay,
			     struct pinna_branch *branch,
			     const struct pinna_bus *bus,
			     s64 *const out[PINNA_EARS], u32 frames,
			     struct pinna_garbage **garbage)
{
	pinna_branch_fetch(branch, bus, frames);
	if (relay->leaving)
		pinna_branch_fade(branch, branch == relay->playing,
				  relay->handed_frames, frames);
	pinna_convolver_run(&branch->convolver, branch->in, out, frames,
			    garbage);
}

void pinna_relay_run(struct pinna_relay *relay, const struct pinna_bus *bus,
		     s64 *const out[PINNA_EARS], u32 frames,
		     struct pinna_garbage **garbage)
{
	s64 *const tail[PINNA_EARS] = { relay->tail[0], relay->tail[1] };

	if (relay->waiting && !relay->leaving)
		relay_hand_over(relay);
	relay_run_branch(relay, relay->playing, bus, out, frames, garbage);
	if (!relay->leaving)
		return;

	relay_run_branch(relay, relay->leaving, bus, tail, frames, garbage);
	relay_add_tail(relay, out, frames);
	relay->handed_frames =
		min_t(u32, relay->handed_frames + frames, FADE_FRAMES);
	if (relay_leaving_is_done(relay))
		replace_branch(&relay->leaving, NULL, garbage);
}
