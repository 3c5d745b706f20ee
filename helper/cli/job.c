// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/file.h"
#include "cli/job.h"
#include "io/eq_file.h"
#include "io/source_file.h"

int job_design(struct job *job, const char *path,
	       const struct design_options *options,
	       const struct design_target *target)
{
	struct matrix matrix __free(matrix) = { 0 };
	int err = source_file_read(&job->profile, path, options);

	if (!err)
		err = eq_files_read(&job->profile.eq, &options->eq);
	if (err)
		return err;
	job->name = path ? path : "default head";
	design_options_override(&job->profile.options, options);
	err = design_matrix(&matrix, &job->profile, target);
	if (!err)
		err = quantise_matrix(&job->filter, &matrix,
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

void job_release(struct job *job)
{
	profile_release(&job->profile);
	cleanup_filter(&job->filter);
}
