// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "glide.h"

/* 21 ms at 48 kHz. */
#define GLIDE_BITS 10
#define GLIDE_FRAMES (1 << GLIDE_BITS)

s32 pinna_level_from_db(s32 gain_cdb)
{
	gain_cdb = clamp_t(s32, gain_cdb, PINNA_LEVEL_MIN_CDB,
			   PINNA_LEVEL_MAX_CDB);
	return pinna_exp2(pinna_log_from_cdb(gain_cdb), PINNA_LEVEL_BITS);
}

static s32 glide_level(const struct pinna_glide *glide, u32 ahead_frames)
{
	s64 position =
		(s64)GLIDE_FRAMES - glide->remaining_frames + ahead_frames;

	return glide->from +
	       (s32)((s64)(glide->to - glide->from) *
			     pinna_fade_in(position, GLIDE_BITS) >>
		     30);
}

void pinna_glide_to(struct pinna_glide *glide, s32 level)
{
	if (level == glide->to)
		return;
	glide->from = glide_level(glide, 0);
	glide->to = level;
	glide->remaining_frames = GLIDE_FRAMES;
}

void pinna_glide_run(struct pinna_glide *glide, s32 *samples, size_t stride,
		     u32 frames, s32 limit)
{
	u32 moving = min_t(u32, frames, glide->remaining_frames);
	u32 i;

	if (glide->to == PINNA_LEVEL_UNITY)
		frames = moving;
	for (i = 0; samples && i < frames; i++, samples += stride) {
		s64 level = i < moving ? glide_level(glide, i) : glide->to;

		*samples = (s32)clamp_t(
			s64, pinna_shift(*samples * level, -PINNA_LEVEL_BITS),
			-limit, limit);
	}
	glide->remaining_frames -= moving;
}
