// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "quiz/prior.h"

/* About this many listeners are made, with ears up to this factor larger and smaller. */
#define LISTENERS 200
#define MIN_SIZES 3
#define MAX_SIZES 9
#define SIZE_RANGE 1.15

/* With fewer heads than this, each must judge itself too. */
#define ENOUGH_HEADS 4

/* What no model knows: a leaning to one answer, and a liking for one head's front or back. */
#define LEANING 0.07F
#define LIKING 0.03F

#define USUAL_RANGE 0.08
#define UNUSUAL_COST 0.08

/* Nobody is as good with another's ears as these listeners are with their own. */
static bool may_judge(u32 head, u32 heads,
		      const struct prior_candidate *candidate)
{
	return heads < ENOUGH_HEADS || head != candidate->head;
}

/* Writes one listener's chances into that @factor's loadings, and NAN where it may not judge. */
static void judge(struct belief *belief, u32 factor,
		  const struct model_listener *listener, u32 head, u32 heads,
		  const struct prior_candidate *candidate)
{
	for (u32 item = 0; item < belief_items(belief); item++) {
		const struct prior_candidate *one =
			&candidate[item / QUIZ_DIRECTIONS];
		u32 direction = item % QUIZ_DIRECTIONS;

		belief_loading(belief, item)[factor] =
			may_judge(head, heads, one) ?
				(float)model_confusion(listener,
						       &one->cues[direction],
						       direction) :
				NAN;
	}
}

/* Turns an item's chances into their mean, and loadings that give their covariance. */
static void centre(struct belief *belief, u32 item, u32 listeners)
{
	float *loading = belief_loading(belief, item);
	float sum = 0, count = 0;

	for (u32 i = 0; i < listeners; i++)
		if (!isnan(loading[i])) {
			sum += loading[i];
			count++;
		}
	belief->mean[item] = count ? sum / count : 0.5F;
	for (u32 i = 0; i < listeners; i++)
		loading[i] = isnan(loading[i]) ?
				     0 :
				     (loading[i] - belief->mean[item]) /
					     sqrtf(count);
}

/*
 * One head that judges itself says little of which size suits other people. That is known
 * roughly: the usual one does best, and one that is far from it does worse by a little.
 */
static void favour_usual_size(struct belief *belief,
			      const struct prior_candidate *candidate,
			      double usual_scale)
{
	double level[QUIZ_DIRECTIONS] = { 0 };

	for (u32 item = 0; item < belief_items(belief); item++)
		level[item % QUIZ_DIRECTIONS] +=
			belief->mean[item] / (double)belief->candidates;
	for (u32 item = 0; item < belief_items(belief); item++) {
		const struct prior_candidate *one =
			&candidate[item / QUIZ_DIRECTIONS];
		double off =
			log(one->scale[quiz_is_behind(item % QUIZ_DIRECTIONS)] /
			    usual_scale) /
			USUAL_RANGE;

		if (!one->head)
			belief->mean[item] =
				(float)(level[item % QUIZ_DIRECTIONS] +
					UNUSUAL_COST * (0.7 - exp(-off * off)));
	}
}

int prior_make(struct belief *belief, const struct prior_candidate *candidate,
	       u32 candidates, const struct prior_head *head, u32 heads)
{
	u32 sizes = clamp_t(u32, LISTENERS / heads, MIN_SIZES, MAX_SIZES) | 1;
	u32 listeners = heads * sizes;
	struct model_listener *listener __free(free) =
		alloc_array(struct model_listener, 1);
	struct model_bands *bands __free(free) =
		alloc_array(struct model_bands, 1);

	if (!listener || !bands ||
	    belief_alloc(belief, candidates, listeners + 1 + 2 * (heads + 1)))
		return -ENOMEM;
	for (u32 n = 0; n < listeners; n++) {
		u32 whose = n / sizes;

		model_bands_init(
			bands,
			head[whose].usual_scale *
				pow(SIZE_RANGE,
				    2.0 * (n % sizes) / (sizes - 1) - 1));
		model_listener_of(listener, &head[whose].powers, bands);
		judge(belief, n, listener, whose, heads, candidate);
	}
	for (u32 item = 0; item < belief_items(belief); item++) {
		float *unknown = belief_loading(belief, item) + listeners;
		u32 whose = min_t(u32, candidate[item / QUIZ_DIRECTIONS].head,
				  heads);
		bool behind = quiz_is_behind(item % QUIZ_DIRECTIONS);

		centre(belief, item, listeners);
		unknown[0] = behind ? LEANING : -LEANING;
		unknown[1 + 2 * whose + behind] = LIKING;
	}
	if (heads == 1)
		favour_usual_size(belief, candidate, head->usual_scale);
	return 0;
}
