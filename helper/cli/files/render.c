// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "core/render.h"

static const u32 sample_bits[] = { 16, 24, 32, 0 };

static const struct option_spec options[] = {
	TEXT_OPTION(struct render_args, "source", source, "SOURCE",
		    "what to make the filter from"),
	TEXT_OPTION(struct render_args, "poses", poses, "FILE",
		    "follow a head: a CSV of seconds, yaw, pitch and roll"),
	LISTED_OPTION(struct render_args, "bits", bits, "BITS",
		      "the size of OUT's samples; 16 is dithered",
		      .values = sample_bits, .fallback = "24"),
	FLAG_OPTION(struct render_args, "no-dynamics", no_dynamics,
		    "no compressor and no limiter; loud sound clips"),
	FLAG_OPTION(struct render_args, "bypass", bypass,
		    "the card's plain stereo downmix, for comparison"),
	{ 0 },
};

static int run(const struct invocation *call)
{
	return render_file(call->operand[0], call->operand[1], call->args,
			   &call->options);
}

DEFINE_COMMAND(render) = {
	.name = "render",
	.group = COMMANDS_FILES,
	.summary = "play a file through the card's engine, into a file",
	.usage = "[--source SOURCE] [OPTIONS] IN OUT",
	.description =
		"Needs no card. OUT is WAV, or FLAC if its name ends in .flac; it has IN's\n"
		"rate, is aligned with IN and includes the filter's tail. Either may be -.\n" SOURCE_HELP,
	.example = "pinna render --source mine.pinna film.flac binaural.flac",
	COMMAND_OPTIONS(options, struct render_args),
	.designs = true,
	.min_operands = 2,
	.max_operands = 2,
	.run = run,
};
