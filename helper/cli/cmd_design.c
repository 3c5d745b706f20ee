// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/file.h"
#include "cli/command.h"
#include "cli/job.h"
#include "io/profile_file.h"

struct design_args {
	const char *output;
	const char *name;
};

static const struct option_spec options[] = {
	{
		.name = "output",
		.letter = 'o',
		.type = OPTION_TEXT,
		.offset = offsetof(struct design_args, output),
		.argument = "FILE",
		.help = "the file to write",
	},
	NAME_OPTION(struct design_args),
	{ 0 },
};

/* A profile may be rewritten in place, since the new one holds all of it. */
static bool is_profile(const char *source)
{
	struct file_view view __free(file_view) = { 0 };

	return source && !file_view_open(&view, source) &&
	       chunks_have_magic(view.data, view.size);
}

static int check_output(const struct invocation *call)
{
	const struct design_args *args = call->args;
	const char *source = call->operand[0];

	if (!args->output && !args->name)
		return failure(
			EUSAGE,
			"--output is missing; give -o PROFILE.pinna or --name NAME");
	if (!args->output)
		return 0;
	return job_protect_sources(is_profile(source) ? NULL : source,
				   &call->design, args->output);
}

static int run(const struct invocation *call)
{
	const struct design_args *args = call->args;
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	struct job job __free(job) = { 0 };
	int err = check_output(call);

	/* The taps are not stored: they prove that the profile will load. */
	if (!err)
		err = job_design(&job, call->operand[0], &call->design,
				 &target);
	if (!err && args->output)
		err = profile_write(&job.profile, args->output);
	if (!err && args->name)
		err = library_store(&job.profile, args->name);
	return err;
}

DEFINE_COMMAND(design) = {
	.name = "design",
	.group = COMMANDS_FILES,
	.summary = "write a profile",
	.usage = "[SOURCE] [OPTIONS] -o PROFILE.pinna|--name NAME",
	.description =
		"Writes the source and the options into one file that loads at any rate.\n" SOURCE_HELP,
	.example = "pinna design my-head.sofa --layout 7.1 -o mine.pinna",
	.options = options,
	.args_bytes = sizeof(struct design_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
