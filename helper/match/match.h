/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A personal head from a headphone measurement alone; see docs/reference/match.md. Functions
 * that return int give 0 or a negative errno.
 */
#ifndef PINNA_MATCH_MATCH_H
#define PINNA_MATCH_MATCH_H

#include "match/cohort.h"

/**
 * enum match_method - how magnitudes are found
 * @MATCH_REGRESSION: the mean, and a deviation that the headphones predict
 * @MATCH_BANDS: the preset's, and above it the best correlated ear's in two bands
 * @MATCH_MEAN: the mean alone, as a yardstick
 */
enum match_method {
	MATCH_REGRESSION,
	MATCH_BANDS,
	MATCH_MEAN,
};

#define MATCH_BAND_COUNT 2

/* Where the bands begin and end. */
extern const double match_edge_hz[MATCH_BAND_COUNT + 1];

/**
 * struct match_ear - what one of the listener's ears is made of
 * @weight: by the cohort's ears: its share of their deviations from the mean
 * @donor: for MATCH_BANDS instead, the ear that each band is taken from
 * @correlation: of its headphone response with each donor's
 */
struct match_ear {
	double weight[COHORT_MAX_EARS];
	u32 donor[MATCH_BAND_COUNT];
	double correlation[MATCH_BAND_COUNT];
};

/**
 * struct match_plan - the entries that a head draws on
 * @method: how
 * @preset: the person who gives directions, levels, phase and reflections
 * @ear: the rest
 */
struct match_plan {
	enum match_method method;
	u32 preset;
	struct match_ear ear[PINNA_EARS];
};

int match_choose(struct match_plan *plan, const struct cohort *cohort,
		 const struct wearer *wearer, enum match_method method);

/**
 * match_build() - carry a plan out
 * @head: zeroed; receives the preset's directions, at its rate
 * @cohort: the one that @plan was made for
 * @plan: from match_choose()
 * @wanted: which of those directions to fill in, or NULL for all
 *
 * Return: 0 or a negative errno.
 */
int match_build(struct source *head, struct cohort *cohort,
		const struct match_plan *plan, const bool *wanted);

/**
 * struct match_likeness - how well an ear's headphone response fits in
 * @distance_db: from the nearest in the cohort, RMS over contour_cues()
 * @usual_db: the median of that among the cohort's own people
 * @bass_loss_db: by how much it has less bass than is usual
 * @unlike: whether the distance is too great to trust a match
 * @leaks: whether the loss is
 */
struct match_likeness {
	double distance_db;
	double usual_db;
	double bass_loss_db;
	bool unlike;
	bool leaks;
};

struct match_likeness match_compare(const struct cohort *cohort,
				    const struct contour *ear);

/* The filters that a score compares. */
enum score_row {
	SCORE_RANDOM,
	SCORE_BANDS,
	SCORE_TYPICAL,
	SCORE_MEAN,
	SCORE_REGRESSION,
	SCORE_ROWS,
};

#define SCORE_MIN_PEOPLE 3

/* Leaves each person out in turn; gives the mean error of each row, in decibels. */
int match_score(double error_db[SCORE_ROWS], const struct database *database);

#endif
