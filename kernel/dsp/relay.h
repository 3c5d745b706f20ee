/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Hands the sound over from one branch to the next; see branch.h for why. */
#ifndef PINNA_DSP_RELAY_H
#define PINNA_DSP_RELAY_H

#include "branch.h"

/**
 * struct pinna_relay - the branches that an engine has
 * @playing: takes the input
 * @leaving: is losing the input or ringing out, or NULL
 * @waiting: plays once @leaving is gone, or NULL
 * @handed_frames: how far the input has faded from @leaving to @playing
 * @hushed_frames: how far the tail of @leaving has been faded, to make way
 * @tail: the output of @leaving
 */
struct pinna_relay {
	struct pinna_branch *playing;
	struct pinna_branch *leaving;
	struct pinna_branch *waiting;
	u32 handed_frames;
	u32 hushed_frames;
	s64 tail[PINNA_EARS][PINNA_CHUNK_FRAMES];
};

void pinna_relay_release(struct pinna_relay *relay);

/* Let @branch wait for its turn, in place of any other. */
void pinna_relay_offer(struct pinna_relay *relay, struct pinna_branch *branch,
		       struct pinna_garbage **garbage);

/* Forget all input, and go straight to the last branch offered. */
void pinna_relay_reset(struct pinna_relay *relay,
		       struct pinna_garbage **garbage);

/* Whether the last @frames of output were past the end of the last tail. */
bool pinna_relay_is_quiet(const struct pinna_relay *relay, u32 frames);

/* Convolve the bus into each ear's wide samples. */
void pinna_relay_run(struct pinna_relay *relay, const struct pinna_bus *bus,
		     s64 *const out[PINNA_EARS], u32 frames,
		     struct pinna_garbage **garbage);

#endif
