// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/design.h"
#include "design/level.h"
#include "design/place.h"
#include "design/resample.h"

#define HEADS (1U << SOURCE_HEAD)
#define ALL_KINDS (~0U)

/* What a stage may read, and the matrix that it works on. */
struct design {
	const struct source *source;
	const struct eq *eq;
	const struct design_options *options;
	const struct design_target *target;
	struct matrix *matrix;
};

/**
 * struct stage - one step of a design
 * @run: takes the step
 * @kinds: a bit for each &enum source_kind that needs it
 * @raw: whether --raw has it too
 */
struct stage {
	int (*run)(const struct design *design);
	u32 kinds;
	bool raw;
};

static const struct layout *choose_layout(const struct design *design)
{
	if (design->options->layout != LAYOUT_AUTO)
		return layout_get(design->options->layout);
	if (design->source->shape.kind != SOURCE_HEAD)
		return NULL;
	return layout_get(design->target->layout);
}

static int stage_place(const struct design *design)
{
	return place_speakers(design->matrix, design->source,
			      choose_layout(design));
}

static int stage_resample(const struct design *design)
{
	return resample_matrix(design->matrix, design->target->rate);
}

static int stage_trim(const struct design *design)
{
	matrix_trim_padding(design->matrix);
	return 0;
}

static int stage_eq(const struct design *design)
{
	return eq_apply(design->matrix, design->eq);
}

static int stage_level(const struct design *design)
{
	return level_match_downmix(design->matrix);
}

static const struct stage stages[] = {
	{ stage_place, ALL_KINDS, .raw = true },
	{ stage_resample, ALL_KINDS, .raw = true },
	{ stage_trim, ALL_KINDS, .raw = true },
	{ stage_eq, ALL_KINDS, .raw = true },
	{ stage_level, HEADS, .raw = false },
};

static bool applies(const struct stage *stage, const struct design *design)
{
	return (stage->kinds & (1U << design->source->shape.kind)) &&
	       (stage->raw || !design->options->raw);
}

int design_matrix(struct matrix *matrix, const struct profile *profile,
		  const struct design_target *target)
{
	const struct design design = {
		.source = &profile->source,
		.eq = &profile->eq,
		.options = &profile->options,
		.target = target,
		.matrix = matrix,
	};
	int err = 0;

	for (size_t i = 0; !err && i < ARRAY_SIZE(stages); i++)
		if (applies(&stages[i], &design))
			err = stages[i].run(&design);
	return err;
}
