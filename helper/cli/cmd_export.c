// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "cli/job.h"
#include "io/matrix_wav.h"

struct export_args {
	u32 format;
	u32 rate;
	const char *output;
};

static const char *const formats[] = { "matrix", NULL };

static const struct option_spec options[] = {
	{
		.name = "as",
		.required = true,
		.type = OPTION_CHOICE,
		.offset = offsetof(struct export_args, format),
		.argument = "FORMAT",
		.help = "the kind of file",
		.choices = formats,
	},
	{
		.name = "rate",
		.type = OPTION_INTEGER,
		.offset = offsetof(struct export_args, rate),
		.argument = "HZ",
		.help = "the rate to design for",
		.min = DESIGN_MIN_RATE,
		.max = DESIGN_MAX_RATE,
		.fallback = "48000",
	},
	OUTPUT_OPTION(struct export_args),
	{ 0 },
};

static int run(const struct invocation *call)
{
	const struct export_args *args = call->args;
	const struct design_target target = { .rate = args->rate };
	struct job job __free(job) = { 0 };
	int err = job_protect_input(call->operand[0], args->output);

	if (!err)
		err = job_design(&job, call->operand[0], &call->design,
				 &target);
	if (err)
		return err;
	return matrix_wav_write(args->output, &job.filter, args->rate,
				&job.profile.source.origin);
}

DEFINE_COMMAND(export) = {
	.name = "export",
	.group = COMMANDS_FILES,
	.summary = "write the filter for other programs",
	.usage = "[SOURCE] [OPTIONS] --as matrix -o OUT.wav",
	.description =
		"A matrix is a float WAV of exactly the taps that the card and render apply:\n"
		"track 2i+e leads from input i, in WAV order, to ear e, left first.\n" SOURCE_HELP,
	.example =
		"pinna export --layout 7.1 --rate 44100 --as matrix -o matrix.wav",
	.options = options,
	.args_bytes = sizeof(struct export_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
