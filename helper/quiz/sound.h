/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a question sounds like. Functions return 0 or a negative errno. */
#ifndef PINNA_QUIZ_SOUND_H
#define PINNA_QUIZ_SOUND_H

#include "design/profile/profile.h"
#include "quiz/directions.h"
#include "signal/matrix.h"

/* Fills a zeroed @responses with an input for each direction: @source with no room, as scaled. */
int sound_design(struct matrix *responses, const struct source *source,
		 struct head_fit fit, u32 rate);

/* Fills a zeroed @response with one of them, as loud as any other. */
int sound_pick(struct matrix *response, const struct matrix *responses,
	       u32 direction);

/* Turns such a @response into bursts of noise that have been played through it. */
int sound_make_bursts(struct matrix *response);

#endif
