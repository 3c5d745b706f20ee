// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/file.h"
#include "cli/command.h"
#include "cli/job.h"
#include "io/profile_file.h"

struct design_args {
	const char *output;
};

static const struct option_spec options[] = {
	OUTPUT_OPTION(struct design_args),
	{ 0 },
};

/* A profile may be rewritten in place, since the new one holds all of it. */
static int protect_source(const char *source, const char *output)
{
	struct file_view view __free(file_view) = { 0 };

	if (source && !file_view_open(&view, source) &&
	    chunks_have_magic(view.data, view.size))
		return 0;
	return job_protect_input(source, output);
}

static int run(const struct invocation *call)
{
	const struct design_args *args = call->args;
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	struct job job __free(job) = { 0 };
	int err = protect_source(call->operand[0], args->output);

	/* The taps are not stored: they prove that the profile will load. */
	if (!err)
		err = job_design(&job, call->operand[0], &call->design,
				 &target);
	return err ? err : profile_write(&job.profile, args->output);
}

DEFINE_COMMAND(design) = {
	.name = "design",
	.group = COMMANDS_FILES,
	.summary = "write a profile",
	.usage = "[SOURCE] [OPTIONS] -o PROFILE.pinna",
	.description =
		"Writes the source and the options into one file that loads at any rate.\n" SOURCE_HELP,
	.example = "pinna design my-head.sofa --layout 7.1 -o mine.pinna",
	.options = options,
	.args_bytes = sizeof(struct design_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
