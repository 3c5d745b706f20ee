/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A database as matching sees it. Ear e of person p is ear number 2p + e, and any
 * ear can stand for a left or a right one: the other side's is mirrored.
 */
#ifndef PINNA_MATCH_COHORT_H
#define PINNA_MATCH_COHORT_H

#include "design/source/grid.h"
#include "match/contour.h"
#include "match/database.h"

#define COHORT_MAX_EARS (PINNA_EARS * DATABASE_MAX_PEOPLE)

/**
 * struct wearer - what headphones do on someone's ears
 * @ear: smoothed, and with a mean of zero over contour_cues()
 */
struct wearer {
	struct contour ear[PINNA_EARS];
};

/**
 * struct member - what has been worked out about a person
 * @wearer: their headphone response
 * @flaw: how unfit they are to be the preset; 0 if they are fit
 * @grid: their head's directions
 * @known: [direction][ear]: its direct sound, or NULL until it is needed
 */
struct member {
	struct wearer wearer;
	double flaw;
	struct grid grid;
	struct contour **known;
};

/**
 * struct cohort - the people to draw on
 * @database: borrowed
 * @member: for each of its entries
 * @absent: an entry that is left out, or NULL
 */
struct cohort {
	const struct database *database;
	struct member *member;
	const struct person *absent;
};

/* Functions that return int give 0 or -ENOMEM. */
int wearer_init(struct wearer *wearer, const struct source *headphones);

/* Fills a zeroed @cohort from a @database that is not empty. */
int cohort_init(struct cohort *cohort, const struct database *database);

static inline u32 cohort_ears(const struct cohort *cohort)
{
	return PINNA_EARS * cohort->database->count;
}

static inline const struct person *cohort_owner(const struct cohort *cohort,
						u32 ear)
{
	return &cohort->database->person[ear / PINNA_EARS];
}

static inline bool cohort_has(const struct cohort *cohort, u32 ear)
{
	return cohort_owner(cohort, ear) != cohort->absent;
}

static inline const struct contour *
cohort_headphones(const struct cohort *cohort, u32 ear)
{
	return &cohort->member[ear / PINNA_EARS].wearer.ear[ear % PINNA_EARS];
}

/* The measurements by which @ear, standing on @side, hears @direction. */
struct blend cohort_blend(const struct cohort *cohort, u32 ear, u32 side,
			  struct vector direction);

/* The direct sound of those measurements, at a contour_level() of 0. */
int cohort_hear(struct cohort *cohort, struct contour *heard, u32 ear,
		const struct blend *blend);

void cohort_release(struct cohort *cohort);
DEFINE_FREE(cohort, struct cohort, cohort_release(&_T))

#endif
