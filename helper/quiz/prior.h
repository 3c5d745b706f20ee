/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The belief before any answer. Each head, at several sizes, stands in for a listener, and the
 * model tells how that one would fare with each candidate. The real one is taken to vary as they do.
 */
#ifndef PINNA_QUIZ_PRIOR_H
#define PINNA_QUIZ_PRIOR_H

#include "quiz/belief.h"
#include "quiz/model.h"

/**
 * struct prior_candidate - what the model needs of a candidate
 * @head: which head it is made from; any other number if from none of them
 * @scale: of its ears, in front and behind
 * @cues: of each direction
 */
struct prior_candidate {
	u32 head;
	double scale[2];
	struct model_cues cues[QUIZ_DIRECTIONS];
};

/**
 * struct prior_head - and of a head
 * @powers: its spectra
 * @usual_scale: the factor that makes its ears about the usual size
 */
struct prior_head {
	struct model_head powers;
	double usual_scale;
};

/* Fills a zeroed @belief. Returns 0 or -ENOMEM. */
int prior_make(struct belief *belief, const struct prior_candidate *candidate,
	       u32 candidates, const struct prior_head *head, u32 heads);

#endif
