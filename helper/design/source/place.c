// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/source/measured_speakers.h"
#include "design/source/place.h"
#include "design/source/sides.h"
#include "signal/delay.h"

/* A speaker further than this from where it should be earns a notice. */
#define NOTICEABLE_MISS_DEG 5

/**
 * struct recipe - how one path is made
 * @blend: from which measurements
 * @ear: which response of each
 * @start_frames: where each of their responses starts in the path
 * @delay_frames: the mean of their stated delays
 */
struct recipe {
	struct blend blend;
	u32 ear[BLEND_MAX];
	double start_frames[BLEND_MAX];
	double delay_frames;
};

/* @crossed says which measurements have their ears exchanged, or is NULL. */
static void add_input(struct matrix *matrix, struct recipe *recipes, u8 slot,
		      struct blend blend, const bool *crossed)
{
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		struct recipe *recipe = &recipes[matrix_paths(matrix) + ear];

		recipe->blend = blend;
		for (u32 i = 0; i < blend.count; i++)
			recipe->ear[i] = crossed && crossed[i] ? !ear : ear;
	}
	matrix->slot[matrix->inputs++] = slot;
}

static int choose_directions(struct matrix *matrix, struct recipe *recipes,
			     const struct source *source,
			     const struct layout *layout)
{
	struct grid grid __free(grid) = { 0 };
	int err = grid_init(&grid, source->position, source->shape.count);

	if (err)
		return err;
	for (u32 i = 0; i < layout->count; i++) {
		const struct speaker *speaker = &layout->speaker[i];
		struct vector target = vector_from_angles(
			speaker->azimuth_deg, speaker->elevation_deg);
		struct blend blend = grid_blend(&grid, target);

		if (blend.miss_deg > NOTICEABLE_MISS_DEG &&
		    speaker->slot != PINNA_SLOT_LFE)
			notice("%s stands %.0f degrees from its place, which the measurements do not cover",
			       slot_name(speaker->slot).text, blend.miss_deg);
		add_input(matrix, recipes, speaker->slot, blend, NULL);
	}
	return 0;
}

static void choose_fixed(struct matrix *matrix, struct recipe *recipes,
			 const struct source *source,
			 const struct layout *layout)
{
	struct stand_in chosen[PINNA_SLOT_SPEAKERS];

	measured_choose(chosen, source, layout);
	for (u32 i = 0; i < layout->count; i++) {
		const struct stand_in *one = &chosen[i];
		struct blend blend = {
			.count = one->count,
			.index = { one->row[0], one->row[1] },
			.weight = { 1.0 / one->count, 1.0 / one->count },
		};

		add_input(matrix, recipes, layout->speaker[i].slot, blend,
			  one->crossed);
	}
}

static int choose_rows(struct matrix *matrix, struct recipe *recipes,
		       const struct source *source, const struct layout *layout)
{
	u32 count = layout ? layout->count : source->shape.count;

	for (u32 i = 0; i < count; i++) {
		u8 slot = layout ? layout->speaker[i].slot : source->slot[i];
		int row = slots_find(source->slot, source->shape.count, slot);

		if (row < 0)
			return failure(EINVAL,
				       "has no %s speaker; use --layout auto",
				       slot_name(slot).text);
		add_input(matrix, recipes, slot,
			  (struct blend){ .count = 1,
					  .index = { row },
					  .weight = { 1 } },
			  NULL);
	}
	return 0;
}

double place_align(double *start_frames, const double *lag,
		   const struct blend *blend, const struct source *source,
		   u32 ear)
{
	double mean_lag = 0, delay_frames = 0;

	for (u32 i = 0; i < blend->count; i++) {
		mean_lag += blend->weight[i] * lag[i];
		delay_frames += blend->weight[i] *
				source_delay(source, blend->index[i], ear);
	}
	for (u32 i = 0; i < blend->count; i++)
		start_frames[i] = delay_frames + mean_lag - lag[i];
	return delay_frames;
}

double place_lag(const struct source *source, u32 index, u32 reference, u32 ear)
{
	const u32 onset[] = { source_onset(source, index, ear),
			      source_onset(source, reference, ear) };

	return delay_between(source_response(source, index, ear),
			     source_response(source, reference, ear), onset,
			     source->shape.taps, source->shape.rate);
}

static void align(struct recipe *recipe, const struct source *source, u32 ear)
{
	const struct blend *blend = &recipe->blend;
	double lag[BLEND_MAX] = { 0 };

	for (u32 i = 1; i < blend->count; i++)
		lag[i] = place_lag(source, blend->index[i], blend->index[0],
				   ear);
	recipe->delay_frames =
		place_align(recipe->start_frames, lag, blend, source, ear);
}

/* Fixed speakers add up as they would in their room, each at its own time. */
static void keep_times(struct recipe *recipe, const struct source *source)
{
	for (u32 i = 0; i < recipe->blend.count; i++) {
		recipe->start_frames[i] = source_delay(
			source, recipe->blend.index[i], recipe->ear[i]);
		recipe->delay_frames =
			fmax(recipe->delay_frames, recipe->start_frames[i]);
	}
}

/* Allocates for the responses and their delays; all else is padding. */
static int make_room(struct matrix *matrix, const struct recipe *recipes,
		     u32 taps)
{
	double earliest = 0, latest = 0, longest = 0;

	for (u32 path = 0; path < matrix_paths(matrix); path++) {
		const struct recipe *recipe = &recipes[path];

		longest = fmax(longest, ceil(recipe->delay_frames));
		for (u32 i = 0; i < recipe->blend.count; i++) {
			earliest = fmin(earliest, recipe->start_frames[i]);
			latest = fmax(latest, recipe->start_frames[i]);
		}
	}
	matrix->pad_front = DELAY_RING_FRAMES + (u32)ceil(-earliest);
	matrix->pad_back =
		DELAY_RING_FRAMES + (u32)ceil(fmax(0, latest - longest));
	return matrix_alloc(matrix, taps + (u64)longest);
}

static void mix_path(struct matrix *matrix, u32 path,
		     const struct recipe *recipe, const struct source *source)
{
	const struct blend *blend = &recipe->blend;

	for (u32 i = 0; i < blend->count; i++)
		delay_add(matrix_path(matrix, path) + matrix->pad_front,
			  source_response(source, blend->index[i],
					  recipe->ear[i]),
			  source->shape.taps, recipe->start_frames[i],
			  blend->weight[i]);
}

int place_speakers(struct matrix *matrix, const struct source *source,
		   const struct layout *layout)
{
	struct recipe recipes[PINNA_MAX_INPUTS * PINNA_EARS] = { 0 };
	int err = 0;

	matrix->rate = source->shape.rate;
	if (source->shape.kind == SOURCE_HEAD)
		err = choose_directions(matrix, recipes, source, layout);
	else if (source->shape.kind == SOURCE_SPEAKERS)
		choose_fixed(matrix, recipes, source,
			     layout ? layout : measured_layout(source));
	else
		err = choose_rows(matrix, recipes, source, layout);
	if (err)
		return err;
	for (u32 path = 0; path < matrix_paths(matrix); path++) {
		if (source->shape.kind == SOURCE_HEAD)
			align(&recipes[path], source, path % PINNA_EARS);
		else
			keep_times(&recipes[path], source);
	}
	err = make_room(matrix, recipes, source->shape.taps);
	if (err)
		return err;
	for (u32 path = 0; path < matrix_paths(matrix); path++)
		mix_path(matrix, path, &recipes[path], source);
	if (source->shape.kind == SOURCE_HEAD)
		sides_check_placed(matrix, layout);
	return 0;
}
