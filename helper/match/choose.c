// SPDX-License-Identifier: GPL-2.0-or-later
/* Which entries resemble a listener, by their headphone responses. */
#include <lapacke.h>

#include "base/alloc.h"
#include "base/error.h"
#include "match/match.h"

/* In units of the Gram matrix's mean diagonal. */
#define RIDGE 2

/* Keeps the system definite if all ears are alike; in square decibels. */
#define LEAST_RIDGE 1e-3

/* The responses are smooth, so that every second point says it all. */
#define STRIDE 2
#define FEATURES 94

const double match_edge_hz[MATCH_BAND_COUNT + 1] = { 1000, 4000, 15000 };

static u32 choose_preset(const struct cohort *cohort,
			 const struct wearer *wearer)
{
	double least_flaw = INFINITY, best = -INFINITY;
	u32 preset = 0;

	for (u32 i = 0; i < cohort->database->count; i++) {
		const struct member *member = &cohort->member[i];
		double correlation = 0;

		if (!cohort_has(cohort, i * PINNA_EARS) ||
		    member->flaw > least_flaw)
			continue;
		for (u32 side = 0; side < PINNA_EARS; side++)
			correlation += contour_correlation(
				&wearer->ear[side], &member->wearer.ear[side],
				contour_cues());
		if (member->flaw < least_flaw || correlation > best) {
			least_flaw = member->flaw;
			best = correlation;
			preset = i;
		}
	}
	return preset;
}

static void choose_donor(struct match_ear *plan, const struct cohort *cohort,
			 const struct contour *own, u32 band)
{
	struct span span =
		contour_span(match_edge_hz[band], match_edge_hz[band + 1]);

	plan->correlation[band] = -INFINITY;
	for (u32 ear = 0; ear < cohort_ears(cohort); ear++) {
		double correlation = contour_correlation(
			own, cohort_headphones(cohort, ear), span);

		if (cohort_has(cohort, ear) &&
		    correlation > plan->correlation[band]) {
			plan->correlation[band] = correlation;
			plan->donor[band] = ear;
		}
	}
}

/**
 * struct regression - with a row of X for each ear's features, and x the listener's,
 *	the weights are X (X'X + ridge I)^-1 x, which is (XX' + ridge I)^-1 X x at a
 *	cost that grows only in step with the cohort
 * @mean: of the cohort's headphone responses
 * @ears: how many it has
 * @normal: X'X + ridge I; its lower triangle, by rows
 * @solution: x for each side, and then the system's solution
 */
struct regression {
	struct contour mean;
	u32 ears;
	double normal[FEATURES][FEATURES];
	double solution[PINNA_EARS][FEATURES];
};

static void get_features(double *feature, const struct regression *fit,
			 const struct contour *contour)
{
	u32 at = contour_cues().first;

	for (u32 i = 0; i < FEATURES; i++, at += STRIDE)
		feature[i] = contour->db[at] - fit->mean.db[at];
}

static void set_up(struct regression *fit, const struct cohort *cohort)
{
	double feature[FEATURES], trace = 0;

	fit->ears = cohort_ears(cohort) - (cohort->absent ? PINNA_EARS : 0);
	for (u32 ear = 0; ear < cohort_ears(cohort); ear++)
		if (cohort_has(cohort, ear))
			contour_add(&fit->mean, cohort_headphones(cohort, ear),
				    1.0 / fit->ears);
	for (u32 ear = 0; ear < cohort_ears(cohort); ear++) {
		if (!cohort_has(cohort, ear))
			continue;
		get_features(feature, fit, cohort_headphones(cohort, ear));
		for (u32 i = 0; i < FEATURES; i++)
			for (u32 j = 0; j <= i; j++)
				fit->normal[i][j] += feature[i] * feature[j];
	}
	for (u32 i = 0; i < FEATURES; i++)
		trace += fit->normal[i][i];
	for (u32 i = 0; i < FEATURES; i++)
		fit->normal[i][i] += RIDGE * trace / fit->ears + LEAST_RIDGE;
}

static int choose_weights(struct match_plan *plan, const struct cohort *cohort,
			  const struct wearer *wearer)
{
	struct regression *fit __free(free) = alloc_array(struct regression, 1);
	double feature[FEATURES];

	if (!fit)
		return -ENOMEM;
	set_up(fit, cohort);
	for (u32 side = 0; side < PINNA_EARS; side++)
		get_features(fit->solution[side], fit, &wearer->ear[side]);
	if (LAPACKE_dposv(LAPACK_COL_MAJOR, 'U', FEATURES, PINNA_EARS,
			  *fit->normal, FEATURES, *fit->solution, FEATURES))
		return failure(
			EDOM,
			"the regression has no solution; use --method bands");
	for (u32 ear = 0; ear < cohort_ears(cohort); ear++) {
		if (!cohort_has(cohort, ear))
			continue;
		get_features(feature, fit, cohort_headphones(cohort, ear));
		for (u32 side = 0; side < PINNA_EARS; side++)
			for (u32 i = 0; i < FEATURES; i++)
				plan->ear[side].weight[ear] +=
					feature[i] * fit->solution[side][i];
	}
	return 0;
}

int match_choose(struct match_plan *plan, const struct cohort *cohort,
		 const struct wearer *wearer, enum match_method method)
{
	*plan = (struct match_plan){ .method = method,
				     .preset = choose_preset(cohort, wearer) };
	if (method == MATCH_REGRESSION)
		return choose_weights(plan, cohort, wearer);
	for (u32 side = 0; method == MATCH_BANDS && side < PINNA_EARS; side++)
		for (u32 band = 0; band < MATCH_BAND_COUNT; band++)
			choose_donor(&plan->ear[side], cohort,
				     &wearer->ear[side], band);
	return 0;
}
