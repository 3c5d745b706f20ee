/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A branch: a convolver, and the way from the bus to its inputs.
 *
 * Filters that fit a branch share its history. One that is longer, or has other
 * inputs or another block size, has no history to start from and gets a branch
 * of its own. The *input* then fades from the old branch to the new, so the new
 * tail builds up smoothly while the old one rings out.
 */
#ifndef PINNA_DSP_BRANCH_H
#define PINNA_DSP_BRANCH_H

#include "bus.h"
#include "convolver.h"
#include "layout.h"

/**
 * struct pinna_branch - a branch
 * @garbage: to be dropped by
 * @convolver: its convolver
 * @slot: of each input
 * @sends: how many of @send there are
 * @send: from the bus to the inputs
 * @in: the samples of each input in this run, on the bus or in @mixed
 * @mixed: for each input, room for when it is not just a row of the bus
 */
struct pinna_branch {
	struct pinna_garbage garbage;
	struct pinna_convolver convolver;
	u8 slot[PINNA_MAX_INPUTS];
	u32 sends;
	struct pinna_send send[PINNA_MAX_SENDS];
	const s32 *in[PINNA_MAX_INPUTS];
	s32 mixed[][PINNA_CHUNK_FRAMES];
};

/* A branch with room for the shape of @room, and no filter yet; or NULL. */
struct pinna_branch *pinna_branch_create(const struct pinna_filter *room,
					 const struct pinna_ops *ops);
void pinna_branch_free(struct pinna_branch *branch);

/* Whether @filter can play in @branch. Reads nothing that audio calls change. */
bool pinna_branch_fits(const struct pinna_branch *branch,
		       const struct pinna_filter *filter);

/* Find this run's input on the bus. */
void pinna_branch_fetch(struct pinna_branch *branch,
			const struct pinna_bus *bus, u32 frames);

/* Fade the fetched input @in or out; the fade is @position frames old. */
void pinna_branch_fade(struct pinna_branch *branch, bool in, u32 position,
		       u32 frames);

#endif
