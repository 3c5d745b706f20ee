// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "cli/command.h"
#include "cli/job.h"
#include "design/fixed.h"
#include "design/place.h"
#include "io/filter_wav.h"
#include "io/matrix_wav.h"
#include "io/sofa.h"

enum export_format {
	EXPORT_MATRIX,
	EXPORT_HESUVI,
	EXPORT_SOFA,
};

struct export_args {
	u32 format;
	u32 rate;
	const char *output;
};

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

/* The filter's speakers without LFE, for which neither format has a place. */
static int take_speakers(struct source *speakers, const struct job *job,
			 u32 rate)
{
	const struct pinna_filter *filter = &job->filter;
	struct source_shape shape = { SOURCE_SPEAKERS, rate, 0, PINNA_EARS,
				      filter->taps };
	u32 input[PINNA_MAX_INPUTS] = { 0 };
	int err;

	for (u32 i = 0; i < filter->inputs; i++) {
		if (filter->slot[i] >= PINNA_SLOT_SPEAKERS ||
		    filter->slot[i] == PINNA_SLOT_LFE)
			continue;
		input[shape.count] = i;
		speakers->slot[shape.count++] = filter->slot[i];
	}
	if (!shape.count)
		return failure(EINVAL,
			       "%s: has no full-range speaker; use --as matrix",
			       job->name);
	err = source_alloc(speakers, &shape);
	if (err)
		return err;
	for (u32 path = 0; path < shape.count * PINNA_EARS; path++) {
		u32 row = path / PINNA_EARS, ear = path % PINNA_EARS;

		for (u32 tap = 0; tap < shape.taps; tap++)
			source_response(speakers, row, ear)[tap] =
				quantised_tap(filter,
					      input[row] * PINNA_EARS + ear,
					      tap);
	}
	fixed_set_positions(speakers);
	speakers->origin = job->profile.source.origin;
	return 0;
}

static int write_hesuvi(const char *path, const struct source *speakers)
{
	struct matrix matrix __free(matrix) = { 0 };
	int err = place_speakers(&matrix, speakers, layout_get(LAYOUT_7_1));

	if (err)
		return failure_in(path, err);
	matrix_trim_padding(&matrix);
	return filter_wav_write_hesuvi(path, &matrix, &speakers->origin);
}

static int write_as(const struct export_args *args, const struct job *job)
{
	struct source speakers __free(source) = { 0 };
	int err;

	if (args->format == EXPORT_MATRIX)
		return matrix_wav_write(args->output, &job->filter, args->rate,
					&job->profile.source.origin);
	err = take_speakers(&speakers, job, args->rate);
	if (err)
		return err;
	if (args->format == EXPORT_SOFA)
		return sofa_write(args->output, &speakers);
	return write_hesuvi(args->output, &speakers);
}

static int run(const struct invocation *call)
{
	const struct export_args *args = call->args;
	const struct design_target target = {
		.rate = args->rate,
		.layout = args->format == EXPORT_MATRIX ? LAYOUT_AUTO :
							  LAYOUT_7_1,
	};
	struct job job __free(job) = { 0 };
	int err = job_protect_sources(call->operand[0], &call->design,
				      args->output);

	if (!err)
		err = job_design(&job, call->operand[0], &call->design,
				 &target);
	if (!err && job.filter.swing.taps)
		notice("no such file can swing, so the speakers stand still");
	return err ? err : write_as(args, &job);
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
	.options = options,
	.args_bytes = sizeof(struct export_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
