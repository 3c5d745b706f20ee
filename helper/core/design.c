// SPDX-License-Identifier: GPL-2.0-or-later
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "core/design.h"
#include "core/head.h"
#include "design/dynamics/dynamics.h"
#include "design/metrics.h"
#include "design/motion/swing.h"
#include "design/stages/loudness.h"
#include "io/eq/eq_file.h"
#include "io/eq/headphones_file.h"
#include "io/loudspeakers_file.h"
#include "io/source_file.h"
#include "signal/units.h"

/* Another direction may peak higher than any that the speakers start in. */
#define MOTION_SPARE_BITS 3

/* For pink noise in one input. Ordinary measured heads reach 9 dB as they are published. */
#define LOUD_GAIN_DB 10

int design_read(struct design *design, const char *source,
		const struct design_options *options)
{
	const struct library_entry *entry;
	bool chosen;
	int err = library_resolve(&design->library, source, &entry);

	if (err)
		return err;
	if (!entry) {
		design->name = source ? source : "default head";
		return source_file_read(&design->profile, source, options);
	}
	design->name = entry->shelf == LIBRARY_HEAD ? source : entry->name;
	if (!entry->preset)
		return source_file_read(&design->profile, entry->path, options);
	err = head_read(&design->profile, options, &chosen);
	return err ? err :
		     preset_apply(entry->preset, &design->profile.options);
}

int design_turn(struct design *design, struct pose pose,
		struct pinna_patch *patch)
{
	u32 sets = design->filter.swing.taps ? 2 : 1;
	double offset_deg[PINNA_SLOT_SPEAKERS];
	const struct matrix *start;

	*patch = (struct pinna_patch){ .taps = design->motion->taps,
				       .data = design->turned };
	for (u32 set = 0; set < sets; set++) {
		struct matrix raised __free(matrix) = { 0 };
		int err;

		swing_offsets(offset_deg, &design->profile.options, set);
		err = design->motion->render(design->motion, &start, pose,
					     offset_deg);
		if (!err)
			err = matrix_copy_start(&raised, start, start->taps);
		if (err)
			return err;
		matrix_scale(&raised,
			     db_to_gain(design->played.options.gain_db));
		quantise_taps(design->turned + set * matrix_size(start),
			      &raised, design->filter.frac_bits);
	}
	return 0;
}

static int make_moving_filter(struct design *design)
{
	const struct design_options *options = &design->profile.options;
	struct pinna_filter *filter = &design->filter;
	struct pinna_patch patch;
	int err = 0;

	if (options->swing != SWING_OFF &&
	    !profile_feed_channels(&design->profile))
		err = swing_design(&filter->swing, design->motion, options,
				   design->matrix.rate);
	if (!err)
		err = quantise_matrix(filter, &design->matrix,
				      MOTION_SPARE_BITS);
	if (err)
		return err;
	design->turned = alloc_array(
		s32, pinna_filter_values(filter, design->motion->taps));
	err = design->turned ? design_turn(design, (struct pose){ 0 }, &patch) :
			       -ENOMEM;
	if (!err)
		pinna_filter_patch(filter, (s32 *)filter->data, &patch);
	return err;
}

static int make_filter(struct design *design)
{
	int err = dynamics_design(&design->filter.drc, &design->played,
				  &design->matrix);

	if (err)
		return err;
	design->filter.block_frames = design->profile.options.block_frames;
	return design->motion ?
		       make_moving_filter(design) :
		       quantise_matrix(&design->filter, &design->matrix, 0);
}

/* New angles, or "off", take the place of a stored measurement. */
static int read_loudspeakers(struct source *pair,
			     const struct design_options *options)
{
	const char *path = options->speakers.measured;

	if (path && strcasecmp(path, "none") != 0 &&
	    strcasecmp(path, "off") != 0)
		return loudspeakers_file_read(pair, path);
	if (path || design_options_name_given(options, "speakers"))
		source_release(pair);
	return 0;
}

/* The card folds every other speaker into these two. Its own downmix is 6 dB down. */
static struct profile plain_stereo(const struct design_options *options,
				   u32 rate)
{
	static float taps[] = { 1, 0, 0, 1 }, delays[ARRAY_SIZE(taps)];
	struct profile plain = { .source = {
					 .shape = { SOURCE_MATRIX, rate,
						    PINNA_EARS, PINNA_EARS, 1 },
					 .slot = { PINNA_SLOT_FL,
						   PINNA_SLOT_FR },
					 .delay_frames = delays,
					 .samples = taps,
				 } };

	design_options_init(&plain.options);
	plain.options.drc.mode = DRC_OFF;
	plain.options.block_frames = options->block_frames;
	return plain;
}

/* A feed would be silent in a stereo filter, and a profile for loudspeakers is meant for them. */
static bool is_plain(const struct design *design)
{
	if (output_mode_virtualises(&design->mode) ||
	    profile_feed_channels(&design->profile))
		return false;
	return design->mode.virtualise == VIRTUALISE_OFF ||
	       !profile_has_loudspeakers(&design->profile);
}

static int scale_head(struct design *design)
{
	struct head_fit fit = profile_fit(&design->played);

	if (design->played.source.shape.kind != SOURCE_MATRIX)
		return scale_source(&design->played.source, &design->scaled,
				    fit);
	if (!head_fit_is_plain(fit))
		notice("scaling the head is left out, since the source is a finished filter");
	return 0;
}

/* Nothing has set the level of such a filter, and the limiter is all that holds it. */
static int warn_of_gain(const struct design *design)
{
	double most_db = -INFINITY;
	struct metrics metrics;
	int err;

	if (!design->played.options.raw &&
	    design->played.source.shape.kind != SOURCE_MATRIX)
		return 0;
	err = metrics_of_matrix(&metrics, &design->matrix);
	for (u32 i = 0; !err && i < design->matrix.inputs; i++)
		most_db = fmax(most_db, metrics.input[i].gain_db);
	if (most_db > LOUD_GAIN_DB)
		notice("%s is very loud, with a gain of %.0f dB; turn the volume down first",
		       design->name, most_db);
	return err;
}

static int make_matrix(struct design *design,
		       const struct design_target *target)
{
	struct design_target wanted = *target;
	int err;

	design->plain = is_plain(design);
	design->played = design->plain ? plain_stereo(&design->profile.options,
						      target->rate) :
					 design->profile;
	if (!design_has_own_correction(design))
		design->played.eq = design->mode.correction.eq;
	wanted.tracked &= !design->plain;
	err = scale_head(design) ?:
				   design_matrix(&design->matrix, &design->motion,
						 &design->played, &wanted);
	if (!err)
		matrix_scale(&design->matrix,
			     db_to_gain(design->played.options.gain_db));
	return err || !design->plain || !design->played.eq.count ?
		       err :
		       loudness_keep_to_stereo(&design->matrix);
}

int design_finish(struct design *design, const struct design_options *options,
		  const struct design_target *target)
{
	int err = headphones_file_invert(&design->profile.headphones,
					 options->headphones);

	if (!err)
		err = eq_files_read(&design->profile.eq, &options->eq,
				    options->eq_device);
	if (!err)
		err = read_loudspeakers(&design->profile.loudspeakers, options);
	if (err)
		return err;
	design_options_override(&design->profile.options, options);
	err = make_matrix(design, target) ?: make_filter(design);
	err = err ?: warn_of_gain(design);
	return err ? failure_in(design->name, err) : 0;
}

int design_make(struct design *design, const char *source,
		const struct design_options *options,
		const struct design_target *target)
{
	int err = design_read(design, source, options);

	return err ? err : design_finish(design, options, target);
}

int design_complete(struct profile *profile, const char *name,
		    const struct design_options *options)
{
	struct design design __free(design) = { .name = name,
						.profile = *profile };
	int err = design_finish(
		&design, options,
		&(struct design_target){ .rate = PINNA_DEFAULT_RATE });

	motion_free(no_free_ptr(design.motion));
	*profile = design.profile;
	design.profile = (struct profile){ 0 };
	return err;
}

void design_short_name(char *name, size_t size, const struct design *design)
{
	char path[PATH_MAX];

	/* Unlike file_base_name(), this passes over the slash that ends a folder. */
	snprintf(path, sizeof(path), "%s", design->name);
	text_copy_clean(name, size, basename(path));
}

void design_release(struct design *design)
{
	motion_free(design->motion);
	free(design->turned);
	free(design->scaled);
	profile_release(&design->profile);
	cleanup_output_mode(&design->mode);
	library_release(&design->library);
	matrix_release(&design->matrix);
	cleanup_filter(&design->filter);
}

/* A design only borrows its name, from its library if from nowhere else. */
int design_rename(struct design *design, const char *name)
{
	struct library_entry *entry = alloc_array(struct library_entry, 1);

	if (!entry)
		return -ENOMEM;
	text_copy_clean(entry->name, sizeof(entry->name), name);
	library_release(&design->library);
	design->library = (struct library){ .count = 1, .entry = entry };
	design->name = entry->name;
	return 0;
}
