// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/file.h"
#include "cli/command.h"
#include "core/design.h"
#include "core/destination.h"
#include "io/profile/profile_file.h"

struct design_args {
	struct destination to;
};

static const struct option_spec options[] = {
	DESTINATION_OPTIONS(struct design_args),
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

	if (!args->to.output)
		return destination_require(&args->to);
	return protect_sources(is_profile(source) ? NULL : source,
			       &call->options, args->to.output);
}

static int run(const struct invocation *call)
{
	const struct design_args *args = call->args;
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	struct design design __free(design) = { 0 };
	int err = check_output(call);

	/* The taps are not stored: they prove that the profile will load. */
	if (!err)
		err = design_make(&design, call->operand[0], &call->options,
				  &target);
	if (!err)
		err = destination_store(&args->to, &design.profile);
	return err;
}

DEFINE_COMMAND(design) = {
	.name = "design",
	.group = COMMANDS_FILES,
	.summary = "write a profile",
	.usage = "[SOURCE] [OPTIONS] " DESTINATION_USAGE,
	.description =
		"Writes the source and the options into one file that loads at any rate.\n" SOURCE_HELP,
	.example = "pinna design my-head.sofa --layout 7.1 -o mine.pinna",
	COMMAND_OPTIONS(options, struct design_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
