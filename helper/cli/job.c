// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/file.h"
#include "cli/job.h"
#include "io/eq_file.h"
#include "io/source_file.h"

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

int job_design(struct job *job, const char *source,
	       const struct design_options *options,
	       const struct design_target *target)
{
	int err = read_source(job, source, options);

	if (!err)
		err = eq_files_read(&job->profile.eq, &options->eq);
	if (err)
		return err;
	design_options_override(&job->profile.options, options);
	err = design_matrix(&job->matrix, &job->profile, target);
	if (!err)
		err = quantise_matrix(&job->filter, &job->matrix,
				      job->profile.options.block_frames);
	return err ? failure_in(job->name, err) : 0;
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

	for (u32 i = 0; !err && i < options->eq.count; i++)
		err = job_protect_input(options->eq.text[i], output);
	return err;
}

void job_release(struct job *job)
{
	profile_release(&job->profile);
	library_release(&job->library);
	matrix_release(&job->matrix);
	cleanup_filter(&job->filter);
}
