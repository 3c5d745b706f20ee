// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "core/array.h"
#include "design/feed/feed.h"
#include "io/sofa/sofa.h"
#include "signal/samples.h"

/* Reads the listener as any command reads a SOURCE; the array replaces its layout. */
static int read_head(struct design *design, const char *head,
		     const struct design_options *options)
{
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	struct design_options reading;
	int err;

	design_options_init(&reading);
	reading.map = options->map;
	reading.sides = options->sides;
	err = design_make(design, head, &reading, &target);
	if (err)
		return err;
	if (design->profile.source.shape.kind != SOURCE_HEAD)
		return failure(
			EINVAL,
			"%s: has fixed speakers and no directions to fit; give --head a SOFA file of a head",
			design->name);
	design->profile.options.layout = LAYOUT_AUTO;
	return 0;
}

static int keep(struct profile *profile, u32 count)
{
	if (count > profile->array.channels)
		return failure(
			EINVAL,
			"has only %u microphones; give --keep that many or fewer",
			profile->array.channels);
	return count ? array_keep(profile, count) : 0;
}

static double mean_energy(const struct source *source)
{
	return energy_of(source->samples, source_samples(&source->shape)) /
	       (double)source_responses(&source->shape);
}

/* The head's samples at the array's level, to be freed; or NULL. */
static float *level_head(const struct profile *profile)
{
	const struct source *head = &profile->source;
	double gain =
		sqrt(mean_energy(&profile->array.source) / mean_energy(head));
	size_t count = source_samples(&head->shape);
	float *samples = alloc_array(float, count);

	for (size_t i = 0; samples && i < count; i++)
		samples[i] = (float)(gain * head->samples[i]);
	return samples;
}

/*
 * Measures the fit alone: equalising, corrections and the limit on a quiet
 * array's gain depart from the head on purpose.
 */
static int assess(struct residual *residual, const struct profile *profile)
{
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	struct profile plain = { .source = profile->source,
				 .array = profile->array };
	struct matrix matrix __free(matrix) = { 0 };
	float *samples __free(free) = level_head(profile);
	struct motion *motion = NULL;
	int err;

	if (!samples)
		return -ENOMEM;
	plain.source.samples = samples;
	design_options_init(&plain.options);
	plain.options.equalise = EQUALISE_OFF;
	plain.options.room = ROOM_NONE;
	err = design_matrix(&matrix, &motion, &plain, &target);
	motion_free(motion);
	return err ? err :
		     feed_residual(residual, &plain, &matrix,
				   (struct pose){ 0 });
}

int array_fit(struct design *design, struct residual *residual,
	      const char *path, const char *head, u32 kept,
	      const struct design_options *options)
{
	struct profile *profile = &design->profile;
	int err = read_head(design, head, options);

	source_release(&profile->array.source);
	if (!err)
		err = sofa_read_array(&profile->array, path);
	if (err)
		return err;
	err = keep(profile, kept);
	if (!err)
		err = assess(residual, profile);
	return err ? failure_in(path, err) :
		     design_complete(profile, path, options);
}
