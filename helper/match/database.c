// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "design/source/grid.h"
#include "design/source/speakers.h"
#include "match/database.h"
#include "signal/samples.h"

/* An ear with less than this share of the other's energy was not recorded. */
#define DEAD_EAR 1e-4

int database_check_name(const char *name)
{
	char clean[DATABASE_NAME_BYTES];

	text_copy_clean(clean, sizeof(clean), name);
	if (!*name || strcmp(clean, name) != 0)
		return failure(
			EUSAGE,
			"a subject cannot be called '%.80s'; use 1 to %u bytes of plain text",
			name, DATABASE_NAME_BYTES - 1);
	return 0;
}

static int check_rate(const struct source *source)
{
	if (source->shape.rate < DATABASE_MIN_RATE)
		return failure(
			ERANGE,
			"its rate of %u Hz leaves out the treble that matching needs; measure at %u Hz or more",
			source->shape.rate, DATABASE_MIN_RATE);
	return 0;
}

static int check_coverage(const struct source *head)
{
	const struct layout *layout = layout_get(LAYOUT_5_1);
	struct grid grid __free(grid) = { 0 };
	int err = grid_init(&grid, head->position, head->shape.count);

	for (u32 i = 0; !err && i < layout->count; i++) {
		float azimuth_deg = layout->speaker[i].azimuth_deg;
		struct blend blend =
			grid_blend(&grid, vector_from_angles(azimuth_deg, 0));

		if (blend.miss_deg > DATABASE_MAX_MISS_DEG)
			return failure(
				EINVAL,
				"has no measurement near %.0f degrees; use a head that was measured all round",
				azimuth_deg);
	}
	return err;
}

int database_check_head(const struct source *head)
{
	int err = check_rate(head);

	if (!err && head->shape.kind != SOURCE_HEAD)
		return failure(
			EINVAL,
			"holds fixed speakers, not a head's directions; give a SOFA file of HRIRs");
	return err ? err : check_coverage(head);
}

int database_check_headphones(const struct source *headphones)
{
	double energy[PINNA_EARS] = { 0 };

	for (u32 i = 0; i < headphones->shape.count; i++)
		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			energy[ear] +=
				energy_of(source_response(headphones, i, ear),
					  headphones->shape.taps);
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		if (energy[ear] <= DEAD_EAR * energy[!ear])
			return failure(
				ENODATA,
				"the %s ear is silent; check its microphone and measure again",
				ear ? "right" : "left");
	return check_rate(headphones);
}

int database_insert(struct database *database, struct person *person)
{
	u32 at = database->count;
	struct person *all;

	if (at == DATABASE_MAX_PEOPLE)
		return failure(
			E2BIG,
			"the database has reached the limit of %u people; remove some, or start another",
			DATABASE_MAX_PEOPLE);
	all = reallocarray(database->person, at + 1, sizeof(*all));
	if (!all)
		return failure_memory();
	for (; at && strverscmp(all[at - 1].name, person->name) > 0; at--)
		all[at] = all[at - 1];
	all[at] = *person;
	*person = (struct person){ 0 };
	database->person = all;
	database->count++;
	return 0;
}

struct person *database_find(const struct database *database, const char *name)
{
	for (u32 i = 0; i < database->count; i++)
		if (!strcasecmp(database->person[i].name, name))
			return &database->person[i];
	return NULL;
}

void database_remove(struct database *database, struct person *person)
{
	const struct person *last = &database->person[--database->count];

	person_release(person);
	memmove(person, person + 1, (last - person) * sizeof(*person));
}

static bool same_bytes(const void *one, const void *other, size_t size)
{
	return !memcmp(one, other, size);
}

static bool same_source(const struct source *one, const struct source *other)
{
	const struct source_shape *shape = &one->shape;

	return same_bytes(shape, &other->shape, sizeof(*shape)) &&
	       same_bytes(one->position, other->position,
			  shape->count * sizeof(*one->position)) &&
	       same_bytes(one->delay_frames, other->delay_frames,
			  source_responses(shape) * sizeof(float)) &&
	       same_bytes(one->samples, other->samples,
			  source_samples(shape) * sizeof(float));
}

bool person_has_same_data(const struct person *one, const struct person *other)
{
	return same_source(&one->head, &other->head) &&
	       same_source(&one->headphones, &other->headphones);
}

void person_release(struct person *person)
{
	source_release(&person->head);
	source_release(&person->headphones);
}

void database_release(struct database *database)
{
	for (u32 i = 0; i < database->count; i++)
		person_release(&database->person[i]);
	free(database->person);
	*database = (struct database){ 0 };
}
