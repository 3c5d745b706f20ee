// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "quiz/belief.h"

/* Of an answer about its chance, which is mostly near a fifth or four fifths. */
#define ANSWER_VARIANCE 0.18

#define SLIP 0.05
#define LEAST_CHANCE 0.1

/* So many candidates are still in the running. One that looks worse by this counts 1/e. */
#define CONTENDERS 24
#define CLOSE 0.025

/* A candidate looks as good as it would be with this many standard deviations of luck. */
#define OPTIMISM 0.7

int belief_alloc(struct belief *belief, u32 candidates, u32 factors)
{
	belief->candidates = candidates;
	belief->factors = factors;
	belief->mean = alloc_array(float, belief_items(belief));
	belief->loading =
		alloc_array(float, (size_t)belief_items(belief) * factors);
	return belief->mean && belief->loading ? 0 : -ENOMEM;
}

void belief_copy(struct belief *to, const struct belief *from)
{
	size_t bytes = belief_items(from) * sizeof(float);

	memcpy(to->mean, from->mean, bytes);
	memcpy(to->loading, from->loading, bytes * from->factors);
}

void belief_release(struct belief *belief)
{
	free(belief->mean);
	free(belief->loading);
	*belief = (struct belief){ 0 };
}

static float dot(const float *one, const float *other, u32 count)
{
	float sum = 0;

	for (u32 i = 0; i < count; i++)
		sum += one[i] * other[i];
	return sum;
}

static void add(float *sum, const float *more, u32 count, double gain)
{
	for (u32 i = 0; i < count; i++)
		sum[i] += (float)gain * more[i];
}

static double with_slips(double chance)
{
	return SLIP + (1 - 2 * SLIP) * chance;
}

double belief_predict(const struct belief *belief, u32 item)
{
	return clamp_t(double, with_slips(belief->mean[item]), LEAST_CHANCE,
		       1 - LEAST_CHANCE);
}

/* Potter's square-root form of the Kalman update. The item itself comes last, as all read it. */
void belief_learn(struct belief *belief, u32 item, bool wrong)
{
	const float *asked = belief_loading(belief, item);
	double variance = dot(asked, asked, belief->factors) + ANSWER_VARIANCE;
	double surprise = (wrong - with_slips(belief->mean[item])) / variance;
	double shrink = 1 / (variance + sqrt(variance * ANSWER_VARIANCE));

	for (u32 n = 1; n <= belief_items(belief); n++) {
		u32 i = (item + n) % belief_items(belief);
		double covariance =
			dot(belief_loading(belief, i), asked, belief->factors);

		belief->mean[i] += (float)(covariance * surprise);
		add(belief_loading(belief, i), asked, belief->factors,
		    -covariance * shrink);
	}
}

double belief_confusion(const struct belief *belief, u32 candidate)
{
	double sum = 0;

	for (u32 direction = 0; direction < QUIZ_JUDGED; direction++)
		sum += belief->mean[candidate * QUIZ_DIRECTIONS + direction];
	return sum / QUIZ_JUDGED;
}

/* A candidate, with the loading of its share of wrong answers. */
struct contender {
	double hope;
	double weight;
	float *loading;
};

static int by_hope(const void *one, const void *other)
{
	double a = ((const struct contender *)one)->hope,
	       b = ((const struct contender *)other)->hope;

	return (a > b) - (a < b);
}

/* Puts the most hopeful first, and returns how many of them count. */
static u32 rank(struct contender *all, float *loadings,
		const struct belief *belief)
{
	u32 count = min_t(u32, belief->candidates, CONTENDERS),
	    factors = belief->factors;
	double total = 0;

	for (u32 c = 0; c < belief->candidates; c++) {
		float *loading = loadings + (size_t)c * factors;

		for (u32 direction = 0; direction < QUIZ_JUDGED; direction++)
			add(loading,
			    belief_loading(belief,
					   c * QUIZ_DIRECTIONS + direction),
			    factors, 1.0 / QUIZ_JUDGED);
		all[c].hope = belief_confusion(belief, c) -
			      OPTIMISM * sqrtf(dot(loading, loading, factors));
		all[c].loading = loading;
	}
	qsort(all, belief->candidates, sizeof(*all), by_hope);
	for (u32 c = 0; c < count; c++) {
		all[c].weight = exp((all[0].hope - all[c].hope) / CLOSE);
		total += all[c].weight;
	}
	for (u32 c = 0; c < count; c++)
		all[c].weight /= total;
	return count;
}

/* That is how far the answer is expected to move the contenders against each other. */
int belief_find_worth(const struct belief *belief, float *worth)
{
	struct contender *all __free(free) =
		alloc_array(struct contender, belief->candidates);
	float *loadings __free(free) = alloc_array(
		float, (size_t)belief->candidates * belief->factors);
	u32 count;

	if (!all || !loadings)
		return -ENOMEM;
	count = rank(all, loadings, belief);
	for (u32 item = 0; item < belief_items(belief); item++) {
		const float *loading = belief_loading(belief, item);
		double mean = 0, square = 0;

		for (u32 c = 0; c < count; c++) {
			double covariance =
				dot(all[c].loading, loading, belief->factors);

			mean += all[c].weight * covariance;
			square += all[c].weight * covariance * covariance;
		}
		worth[item] = (float)((square - mean * mean) /
				      (dot(loading, loading, belief->factors) +
				       ANSWER_VARIANCE));
	}
	return 0;
}
