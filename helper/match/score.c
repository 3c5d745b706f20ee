// SPDX-License-Identifier: GPL-2.0-or-later
/* How near each kind of filter comes to the head of someone who was left out. */
#include "base/alloc.h"
#include "base/error.h"
#include "design/source/place.h"
#include "match/direct.h"
#include "match/match.h"

#define SIGMA_OCTAVES (1.0 / 12)
#define DIRECTIONS 5
#define PATHS (DIRECTIONS * PINNA_EARS)

static const struct layout surround = {
	.count = DIRECTIONS,
	.speaker = {
		{ PINNA_SLOT_FL, 30, 0 },
		{ PINNA_SLOT_FR, -30, 0 },
		{ PINNA_SLOT_FC, 0, 0 },
		{ PINNA_SLOT_SL, 110, 0 },
		{ PINNA_SLOT_SR, -110, 0 },
	},
};

/**
 * struct sample - what is scored of a head
 * @path: the direct sound from each speaker to each ear, with its level removed
 */
struct sample {
	struct contour path[PATHS];
};

static int take_sample(struct sample *sample, const struct source *head)
{
	struct matrix matrix __free(matrix) = { 0 };
	int err = place_speakers(&matrix, head, &surround);

	for (u32 i = 0; !err && i < PATHS; i++) {
		struct contour *path = &sample->path[i];

		err = direct_contour(path, matrix_path(&matrix, i), matrix.taps,
				     matrix.rate, SIGMA_OCTAVES);
		if (!err)
			contour_shift(path, -contour_level(path));
	}
	return err;
}

static double error_between(const struct sample *one,
			    const struct sample *other)
{
	double sum = 0;

	for (u32 i = 0; i < PATHS; i++)
		sum += contour_distance(&one->path[i], &other->path[i],
					contour_cues());
	return sum / PATHS;
}

/* Builds only the directions that the speakers are placed between. */
static int build_surround(struct source *head, struct cohort *cohort,
			  const struct match_plan *plan)
{
	const struct grid *grid = &cohort->member[plan->preset].grid;
	bool *wanted __free(free) = alloc_array(bool, grid->count);

	if (!wanted)
		return -ENOMEM;
	for (u32 i = 0; i < DIRECTIONS; i++) {
		struct blend blend = grid_blend(
			grid,
			vector_from_angles(surround.speaker[i].azimuth_deg, 0));

		for (u32 j = 0; j < blend.count; j++)
			wanted[blend.index[j]] = true;
	}
	return match_build(head, cohort, plan, wanted);
}

static int add_method(double *sum, struct cohort *cohort,
		      enum match_method method, const struct sample *truth)
{
	const struct member *absent =
		&cohort->member[cohort->absent - cohort->database->person];
	struct source head __free(source) = { 0 };
	struct match_plan plan;
	struct sample made;
	int err = match_choose(&plan, cohort, &absent->wearer, method);

	if (!err)
		err = build_surround(&head, cohort, &plan);
	if (!err)
		err = take_sample(&made, &head);
	if (!err)
		*sum += error_between(&made, truth);
	return err;
}

/* The rows that play someone else's head as it is. */
static void add_strangers(double *sum, const struct sample *real, u32 count)
{
	double total[DATABASE_MAX_PEOPLE] = { 0 };

	for (u32 i = 0; i < count; i++)
		for (u32 j = 0; j < count; j++)
			total[i] += error_between(&real[i], &real[j]);
	for (u32 absent = 0; absent < count; absent++) {
		double least = INFINITY, of_typical = 0;

		for (u32 i = 0; i < count; i++) {
			double error = error_between(&real[i], &real[absent]);

			if (i != absent && total[i] - error < least) {
				least = total[i] - error;
				of_typical = error;
			}
		}
		sum[SCORE_RANDOM] += total[absent] / (count - 1);
		sum[SCORE_TYPICAL] += of_typical;
	}
}

int match_score(double error_db[SCORE_ROWS], const struct database *database)
{
	struct cohort cohort __free(cohort) = { 0 };
	struct sample *real __free(free) = NULL;
	double sum[SCORE_ROWS] = { 0 };
	u32 count = database->count;
	int err;

	if (count < SCORE_MIN_PEOPLE)
		return failure(
			ENODATA,
			"a score needs %u people and the database has %u; add more",
			SCORE_MIN_PEOPLE, count);
	real = alloc_array(struct sample, count);
	err = real ? cohort_init(&cohort, database) : -ENOMEM;
	for (u32 i = 0; !err && i < count; i++) {
		cohort.absent = &database->person[i];
		err = take_sample(&real[i], &cohort.absent->head);
		if (!err)
			err = add_method(&sum[SCORE_BANDS], &cohort,
					 MATCH_BANDS, &real[i]);
		if (!err)
			err = add_method(&sum[SCORE_MEAN], &cohort, MATCH_MEAN,
					 &real[i]);
		if (!err)
			err = add_method(&sum[SCORE_REGRESSION], &cohort,
					 MATCH_REGRESSION, &real[i]);
	}
	if (err)
		return err;
	add_strangers(sum, real, count);
	for (u32 row = 0; row < SCORE_ROWS; row++)
		error_db[row] = sum[row] / count;
	return 0;
}
