// SPDX-License-Identifier: GPL-2.0-or-later
/* Whether a headphone measurement is of the kind that a database holds. */
#include "match/match.h"

/* An ear is unlike the rest at this many times the usual distance, but no nearer than: */
#define UNLIKE_RATIO 2
#define LEAST_UNLIKE_DB 3

#define LEAK_DB 6

static int rising(const void *one, const void *other)
{
	double a = *(const double *)one, b = *(const double *)other;

	return (a > b) - (a < b);
}

static double median(double *values, u32 count)
{
	qsort(values, count, sizeof(*values), rising);
	return values[count / 2];
}

/* From the nearest ear that is not @owner's; 0 if there is none. */
static double nearest(const struct cohort *cohort,
		      const struct contour *contour, const struct person *owner)
{
	struct span cues = contour_cues();
	double least = INFINITY;

	for (u32 ear = 0; ear < cohort_ears(cohort); ear++)
		if (cohort_owner(cohort, ear) != owner)
			least = fmin(
				least,
				contour_distance(contour,
						 cohort_headphones(cohort, ear),
						 cues));
	return isfinite(least) ? least : 0;
}

static double bass_of(const struct contour *contour)
{
	return contour_mean(contour, contour_span(100, 150)) -
	       contour_mean(contour, contour_span(500, 1500));
}

struct match_likeness match_compare(const struct cohort *cohort,
				    const struct contour *ear)
{
	struct match_likeness result = { .distance_db =
						 nearest(cohort, ear, NULL) };
	double distance[COHORT_MAX_EARS], bass[COHORT_MAX_EARS];
	u32 count = cohort_ears(cohort);

	for (u32 i = 0; i < count; i++) {
		const struct contour *other = cohort_headphones(cohort, i);

		distance[i] = nearest(cohort, other, cohort_owner(cohort, i));
		bass[i] = bass_of(other);
	}
	result.usual_db = median(distance, count);
	result.bass_loss_db = median(bass, count) - bass_of(ear);
	result.unlike = result.distance_db >
			fmax(UNLIKE_RATIO * result.usual_db, LEAST_UNLIKE_DB);
	result.leaks = result.bass_loss_db > LEAK_DB;
	return result;
}
