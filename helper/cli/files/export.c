// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "core/export.h"

static const char *const formats[] = { "matrix", "hesuvi", "sofa", NULL };

static const struct option_spec options[] = {
	CHOICE_OPTION(struct export_args, "as", format, "FORMAT",
		      "the kind of file", .required = true, .choices = formats),
	INTEGER_OPTION(struct export_args, "rate", rate, "HZ",
		       "the rate to design for", .min = DESIGN_MIN_RATE,
		       .max = DESIGN_MAX_RATE, .fallback = "48000"),
	OUTPUT_OPTION(struct export_args),
	{ 0 },
};

static int run(const struct invocation *call)
{
	return export_filter(call->operand[0], call->args, &call->options);
}

DEFINE_COMMAND(export) = {
	.name = "export",
	.group = COMMANDS_FILES,
	.summary = "write the filter for other programs",
	.usage = "[SOURCE] [OPTIONS] --as FORMAT -o OUT",
	.description =
		"hesuvi is a 14-track WAV for HeSuVi, PipeWire and ffmpeg's headphone filter.\n"
		"sofa is a SOFA file of the speakers, for ffmpeg's sofalizer and the like.\n"
		"A matrix is a float WAV of exactly the taps that the card and render apply:\n"
		"track 2i+e leads from input i, in WAV order, to ear e, left first.\n" SOURCE_HELP,
	.example = "pinna export --room living --as hesuvi -o hesuvi.wav",
	COMMAND_OPTIONS(options, struct export_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
