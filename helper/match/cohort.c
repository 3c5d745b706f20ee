// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "match/cohort.h"
#include "match/direct.h"

#define HEADPHONE_SIGMA (1.0 / 12)

/* Fine enough to keep a notch, but not its bottom, which a negative weight would raise. */
#define HEAD_SIGMA (1.0 / 48)

#define MAX_IMBALANCE_DB 1.5
#define MAX_DIP_DB 6

/* A head with no directions overhead is the preset only if all are like it. */
#define FLAW_OF_FLAT_GRID 100

int wearer_init(struct wearer *wearer, const struct source *headphones)
{
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		struct contour *contour = &wearer->ear[ear];
		int err = contour_of_source(contour, headphones, ear,
					    HEADPHONE_SIGMA);

		if (err)
			return err;
		contour_shift(contour, -contour_mean(contour, contour_cues()));
	}
	return 0;
}

struct blend cohort_blend(const struct cohort *cohort, u32 ear, u32 side,
			  struct vector direction)
{
	if (ear % PINNA_EARS != side)
		direction.y = -direction.y;
	return grid_blend(&cohort->member[ear / PINNA_EARS].grid, direction);
}

static int measure(struct contour *contour, const struct source *head,
		   u32 index, u32 side)
{
	return direct_contour(contour, source_response(head, index, side),
			      head->shape.taps, head->shape.rate, HEAD_SIGMA);
}

static const struct contour *recall(struct cohort *cohort, u32 ear, u32 index)
{
	u32 side = ear % PINNA_EARS;
	struct contour **known = &cohort->member[ear / PINNA_EARS]
					  .known[index * PINNA_EARS + side];
	struct contour *fresh __free(free) = NULL;

	if (*known)
		return *known;
	fresh = alloc_array(struct contour, 1);
	if (!fresh ||
	    measure(fresh, &cohort_owner(cohort, ear)->head, index, side))
		return NULL;
	contour_shift(fresh, -contour_level(fresh));
	*known = no_free_ptr(fresh);
	return *known;
}

int cohort_hear(struct cohort *cohort, struct contour *heard, u32 ear,
		const struct blend *blend)
{
	*heard = (struct contour){ 0 };
	for (u32 i = 0; i < blend->count; i++) {
		const struct contour *one =
			recall(cohort, ear, blend->index[i]);

		if (!one)
			return -ENOMEM;
		contour_add(heard, one, blend->weight[i]);
	}
	return 0;
}

static double deepest_dip(const struct contour *contour)
{
	struct span span = contour_reference();
	double level = contour_level(contour), dip = 0;

	for (u32 i = span.first; i < span.end; i++)
		dip = fmax(dip, level - contour->db[i]);
	return dip;
}

/* By what each ear hears of the front speaker on its side. */
static int find_flaw(struct member *member, const struct source *head)
{
	struct blend above =
		grid_blend(&member->grid, vector_from_angles(0, 45));
	struct contour heard[PINNA_EARS];
	double imbalance;

	if (above.miss_deg > DATABASE_MAX_MISS_DEG)
		member->flaw = FLAW_OF_FLAT_GRID;
	for (u32 side = 0; side < PINNA_EARS; side++) {
		struct blend front = grid_blend(
			&member->grid, vector_from_angles(side ? -30 : 30, 0));
		int err = measure(&heard[side], head, front.index[0], side);

		if (err)
			return err;
		member->flaw += fmax(0, deepest_dip(&heard[side]) - MAX_DIP_DB);
	}
	imbalance = fabs(contour_level(&heard[0]) - contour_level(&heard[1]));
	member->flaw += fmax(0, imbalance - MAX_IMBALANCE_DB);
	return 0;
}

static int member_init(struct member *member, const struct person *person)
{
	const struct source *head = &person->head;
	int err = wearer_init(&member->wearer, &person->headphones);

	if (!err)
		err = grid_init(&member->grid, head->position,
				head->shape.count);
	if (err)
		return err;
	member->known =
		alloc_array(struct contour *, source_responses(&head->shape));
	return member->known ? find_flaw(member, head) : -ENOMEM;
}

int cohort_init(struct cohort *cohort, const struct database *database)
{
	int err = 0;

	cohort->database = database;
	cohort->member = alloc_array(struct member, database->count);
	if (!cohort->member)
		return -ENOMEM;
	for (u32 i = 0; !err && i < database->count; i++)
		err = member_init(&cohort->member[i], &database->person[i]);
	return err;
}

void cohort_release(struct cohort *cohort)
{
	for (u32 i = 0; cohort->member && i < cohort->database->count; i++) {
		const struct source *head = &cohort->database->person[i].head;
		struct member *member = &cohort->member[i];

		for (size_t j = 0;
		     member->known && j < source_responses(&head->shape); j++)
			free(member->known[j]);
		free(member->known);
		grid_release(&member->grid);
	}
	free(cohort->member);
	*cohort = (struct cohort){ 0 };
}
