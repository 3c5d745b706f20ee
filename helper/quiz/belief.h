/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What is known of how often one listener errs on each item, which is a candidate and a direction.
 * It is a Gaussian: a mean, and a loading of each item on independent factors of unit variance.
 */
#ifndef PINNA_QUIZ_BELIEF_H
#define PINNA_QUIZ_BELIEF_H

#include "base/cleanup.h"
#include "quiz/directions.h"

/**
 * struct belief - the Gaussian
 * @candidates: how many; item 6c + d is candidate c from direction d
 * @factors: how many
 * @mean: each item's chance of a wrong answer
 * @loading: [items][@factors]
 */
struct belief {
	u32 candidates;
	u32 factors;
	float *mean;
	float *loading;
};

static inline u32 belief_items(const struct belief *belief)
{
	return belief->candidates * QUIZ_DIRECTIONS;
}

static inline float *belief_loading(const struct belief *belief, u32 item)
{
	return belief->loading + (size_t)item * belief->factors;
}

/* Makes it all zero. Returns 0 or -ENOMEM. */
int belief_alloc(struct belief *belief, u32 candidates, u32 factors);

/* Both have the same size. */
void belief_copy(struct belief *to, const struct belief *from);

void belief_release(struct belief *belief);

/* The chance that the next answer to @item is wrong, slips of the finger included. */
double belief_predict(const struct belief *belief, u32 item);

void belief_learn(struct belief *belief, u32 item, bool wrong);

/* The expected share of wrong answers with @candidate, over the directions that count. */
double belief_confusion(const struct belief *belief, u32 candidate);

/* Writes how much each item would tell of which candidate is best. Returns 0 or -ENOMEM. */
int belief_find_worth(const struct belief *belief, float *worth);

#endif
