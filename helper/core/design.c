// SPDX-License-Identifier: GPL-2.0-or-later
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/job.h"
#include "design/dynamics.h"
#include "design/swing.h"
#include "io/eq_file.h"
#include "io/headphones_file.h"
#include "io/loudspeakers_file.h"
#include "io/source_file.h"

/* Another direction may peak higher than any that the speakers start in. */
#define MOTION_SPARE_BITS 3

static int read_source(struct job *job, const char *source,
		       const struct design_options *options)
{
	const struct library_entry *entry;
	int err = library_resolve(&job->library, source, &entry);

	if (err)
		return err;
	if (!entry) {
		job->name = source ? source : "default head";
		return source_file_read(&job->profile, source, options);
	}
	job->name = entry->name;
	err = source_file_read(&job->profile, entry->path, options);
	if (!err && entry->preset)
		err = preset_apply(entry->preset, &job->profile.options);
	return err;
}

int job_turn(struct job *job, struct pose pose, struct pinna_patch *patch)
{
	u32 sets = job->filter.swing.taps ? 2 : 1;
	double offset_deg[PINNA_SLOT_SPEAKERS];
	const struct matrix *start;

	*patch = (struct pinna_patch){ .taps = job->motion->taps,
				       .data = job->turned };
	for (u32 set = 0; set < sets; set++) {
		int err;

		swing_offsets(offset_deg, &job->profile.options, set);
		err = job->motion->render(job->motion, &start, pose,
					  offset_deg);
		if (err)
			return err;
		quantise_taps(job->turned + set * matrix_size(start), start,
			      job->filter.frac_bits);
	}
	return 0;
}

static int make_moving_filter(struct job *job)
{
	const struct design_options *options = &job->profile.options;
	struct pinna_filter *filter = &job->filter;
	struct pinna_patch patch;
	int err = 0;

	if (options->swing != SWING_OFF &&
	    !profile_feed_channels(&job->profile))
		err = swing_design(&filter->swing, job->motion, options,
				   job->matrix.rate);
	if (!err)
		err = quantise_matrix(filter, &job->matrix, MOTION_SPARE_BITS);
	if (err)
		return err;
	job->turned = alloc_array(s32, pinna_filter_values(filter,
							   job->motion->taps));
	err = job->turned ? job_turn(job, (struct pose){ 0 }, &patch) : -ENOMEM;
	if (!err)
		pinna_filter_patch(filter, (s32 *)filter->data, &patch);
	return err;
}

static int make_filter(struct job *job)
{
	int err =
		dynamics_design(&job->filter.drc, &job->profile, &job->matrix);

	if (err)
		return err;
	job->filter.block_frames = job->profile.options.block_frames;
	return job->motion ? make_moving_filter(job) :
			     quantise_matrix(&job->filter, &job->matrix, 0);
}

/* New angles, or "off", take the place of a stored measurement. */
static int read_loudspeakers(struct source *pair,
			     const struct design_options *options)
{
	const char *path = options->speakers.measured;

	if (path && strcasecmp(path, "none") != 0 &&
	    strcasecmp(path, "off") != 0)
		return loudspeakers_file_read(pair, path);
	if (path ||
	    design_options_given(options,
				 option_find(design_option_table, "speakers")))
		source_release(pair);
	return 0;
}

int job_finish(struct job *job, const struct design_options *options,
	       const struct design_target *target)
{
	int err = headphones_file_invert(&job->profile.headphones,
					 options->headphones);

	if (!err)
		err = eq_files_read(&job->profile.eq, &options->eq);
	if (!err)
		err = read_loudspeakers(&job->profile.loudspeakers, options);
	if (err)
		return err;
	design_options_override(&job->profile.options, options);
	err = design_matrix(&job->matrix, &job->motion, &job->profile, target);
	if (!err)
		err = make_filter(job);
	return err ? failure_in(job->name, err) : 0;
}

int job_design(struct job *job, const char *source,
	       const struct design_options *options,
	       const struct design_target *target)
{
	int err = read_source(job, source, options);

	return err ? err : job_finish(job, options, target);
}

int job_complete(struct profile *profile, const char *name,
		 const struct design_options *options)
{
	struct job job __free(job) = { .name = name, .profile = *profile };
	int err = job_finish(
		&job, options,
		&(struct design_target){ .rate = PINNA_DEFAULT_RATE });

	motion_free(no_free_ptr(job.motion));
	*profile = job.profile;
	job.profile = (struct profile){ 0 };
	return err;
}

void job_short_name(char *name, size_t size, const struct job *job)
{
	char path[PATH_MAX];

	/* Unlike file_base_name(), this passes over the slash that ends a folder. */
	snprintf(path, sizeof(path), "%s", job->name);
	text_copy_clean(name, size, basename(path));
}

int job_protect_input(const char *input, const char *output)
{
	if (input && file_is_same(input, output))
		return failure(
			EEXIST,
			"%s: is also an input, and would be lost; write to another file",
			output);
	return 0;
}

int job_protect_sources(const char *source,
			const struct design_options *options,
			const char *output)
{
	int err = job_protect_input(source, output);

	if (!err)
		err = job_protect_input(options->headphones, output);
	if (!err)
		err = job_protect_input(options->speakers.measured, output);
	for (u32 i = 0; !err && i < options->eq.count; i++)
		err = job_protect_input(options->eq.text[i], output);
	return err;
}

void job_release(struct job *job)
{
	motion_free(job->motion);
	free(job->turned);
	profile_release(&job->profile);
	library_release(&job->library);
	matrix_release(&job->matrix);
	cleanup_filter(&job->filter);
}
