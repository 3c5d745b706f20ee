/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A level that moves to each new setting without a click. */
#ifndef PINNA_DSP_GLIDE_H
#define PINNA_DSP_GLIDE_H

#include "port.h"

/* Levels are Q28, so that a speaker can be raised. */
#define PINNA_LEVEL_BITS 28
#define PINNA_LEVEL_UNITY (1 << PINNA_LEVEL_BITS)

/* What a level in dB may be; see pinna_level_from_db(). */
#define PINNA_LEVEL_MIN_CDB (-9000)
#define PINNA_LEVEL_MAX_CDB 1200

/**
 * struct pinna_glide - a level
 * @from: where the present move began
 * @to: where it ends
 * @remaining_frames: of the move
 */
struct pinna_glide {
	s32 from;
	s32 to;
	u32 remaining_frames;
};

/**
 * pinna_level_from_db() - convert decibels to a level
 * @gain_cdb: hundredths of a dB, from PINNA_LEVEL_MIN_CDB to PINNA_LEVEL_MAX_CDB
 *
 * Return: Q28; exactly PINNA_LEVEL_UNITY for 0.
 */
s32 pinna_level_from_db(s32 gain_cdb);

/* Start a move from wherever the level is now. */
void pinna_glide_to(struct pinna_glide *glide, s32 level);

/* End the move at once. */
static inline void pinna_glide_finish(struct pinna_glide *glide)
{
	glide->remaining_frames = 0;
}

/**
 * pinna_glide_run() - apply the level, and move on
 * @glide: the level
 * @samples: scaled in place, or NULL if they are silent
 * @stride: from one sample to the next
 * @frames: how many
 * @limit: results saturate at this magnitude
 */
void pinna_glide_run(struct pinna_glide *glide, s32 *samples, size_t stride,
		     u32 frames, s32 limit);

#endif
