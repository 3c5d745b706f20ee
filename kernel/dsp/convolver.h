/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The N x 2 convolver: tiers on a common input, with a delay of one block. It has
 * a loader side and an audio side, as engine.h describes.
 */
#ifndef PINNA_DSP_CONVOLVER_H
#define PINNA_DSP_CONVOLVER_H

#include "tier.h"

/* A change of filter fades over 2^10 frames: 21 ms at 48 kHz. */
#define PINNA_FADE_BITS 10

/* New first taps differ little and come often, so theirs is shorter. */
#define PINNA_PATCH_FADE_BITS 8

/**
 * struct pinna_segments - a filter, made ready for one convolver
 * @taps: its length, or 0 for a patch
 * @tiers: how many of the first tiers it is for
 * @of: its segment for each
 */
struct pinna_segments {
	u32 taps;
	u32 tiers;
	struct pinna_segment *of[PINNA_MAX_TIERS];
};

/**
 * struct pinna_convolver - a convolver
 * @block_frames: the block size
 * @plan: its tiers
 * @ops: the instruction set
 * @arena: holds the ring's samples
 * @ring: the input
 * @taps: the length of the last filter offered
 * @reach: the length of the longest that may still be heard
 * @waiting: a whole filter waits, so all tiers must fade together
 * @sound_end: the time just after the last input that was not zero, or 0
 * @tier: the tiers. The first one's output is where all are added up.
 */
struct pinna_convolver {
	u32 block_frames;
	struct pinna_plan plan;
	const struct pinna_ops *ops;
	struct pinna_arena arena;
	struct pinna_ring ring;
	u32 taps;
	u32 reach;
	bool waiting;
	u64 sound_end;
	struct pinna_tier tier[PINNA_MAX_TIERS];
};

/**
 * pinna_convolver_init() - set up a convolver, as yet with no filter (loader)
 * @convolver: zeroed; release it whatever the result
 * @room: the shape of filter that it must have room for
 * @ops: the instruction set
 *
 * Return: 0 or -ENOMEM.
 */
int pinna_convolver_init(struct pinna_convolver *convolver,
			 const struct pinna_filter *room,
			 const struct pinna_ops *ops);
void pinna_convolver_release(struct pinna_convolver *convolver);

/**
 * pinna_convolver_prepare() - make a filter ready (loader)
 * @convolver: has room for it
 * @filter: has passed pinna_filter_check()
 * @segments: receives it
 *
 * Return: 0, or -ENOMEM with nothing to free.
 */
int pinna_convolver_prepare(const struct pinna_convolver *convolver,
			    const struct pinna_filter *filter,
			    struct pinna_segments *segments);

/**
 * pinna_convolver_prepare_patch() - make new first taps ready (loader)
 * @convolver: was last offered @filter
 * @filter: as it is without the patch
 * @patch: has passed pinna_filter_check_patch()
 * @segments: receives the tiers that change
 *
 * Return: 0, or -ENOMEM or -ERANGE with nothing to free.
 */
int pinna_convolver_prepare_patch(const struct pinna_convolver *convolver,
				  const struct pinna_filter *filter,
				  const struct pinna_patch *patch,
				  struct pinna_segments *segments);

/* Take over @segments, and fade to them; at once, if no input has come yet. */
void pinna_convolver_offer(struct pinna_convolver *convolver,
			   const struct pinna_segments *segments,
			   struct pinna_garbage **garbage);

/* Forget all input, and go straight to the last filter offered. */
void pinna_convolver_reset(struct pinna_convolver *convolver,
			   struct pinna_garbage **garbage);

/* Whether the last @frames of output were past the end of the last tail. */
bool pinna_convolver_is_quiet(const struct pinna_convolver *convolver,
			      u32 frames);

/**
 * pinna_convolver_run() - convolve
 * @convolver: has been offered a filter
 * @in: each input's bus samples, or NULL for silence
 * @out: receive each ear's wide samples
 * @frames: any number
 * @garbage: takes the segments of a filter that has faded out
 */
void pinna_convolver_run(struct pinna_convolver *convolver,
			 const s32 *const *in, s64 *const out[PINNA_EARS],
			 u32 frames, struct pinna_garbage **garbage);

#endif
