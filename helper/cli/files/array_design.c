// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "cli/array_report.h"
#include "cli/command.h"
#include "cli/destination.h"
#include "cli/job.h"
#include "cli/report.h"
#include "design/feed.h"
#include "design/samples.h"
#include "io/sofa.h"
#include "plot/canvas.h"
#include "plot/residual_sheet.h"

struct array_args {
	const char *head;
	u32 keep;
	const char *plot;
	bool json;
	struct destination to;
};

static const struct option_spec options[] = {
	TEXT_OPTION(struct array_args, "head", head, "SOURCE",
		    "the listener; else the default head"),
	INTEGER_OPTION(struct array_args, "keep", keep, "N",
		       "use only the most useful microphones", .min = 1,
		       .max = PINNA_MAX_INPUTS),
	TEXT_OPTION(struct array_args, "plot", plot, "FILE",
		    "draw the residual, into a .png or .svg file"),
	JSON_OPTION(struct array_args),
	DESTINATION_OPTIONS(struct array_args),
	{ 0 },
};

static int protect_inputs(const struct invocation *call, const char *output)
{
	const struct array_args *args = call->args;
	int err;

	if (!output)
		return 0;
	err = job_protect_input(call->operand[0], output);
	return err ? err :
		     job_protect_sources(args->head, &call->design, output);
}

static int check_arguments(const struct invocation *call)
{
	const struct array_args *args = call->args;
	int err = destination_require(&args->to);

	if (err)
		return err;
	if (call->design.layout != LAYOUT_AUTO)
		return failure(
			EUSAGE,
			"the array's microphones take the place of a --layout; leave it out");
	if (args->json && destination_is_stdout(&args->to))
		return failure(
			EUSAGE,
			"--json and -o - both need standard output; write the profile to a file");
	if (args->plot)
		err = canvas_check_path(args->plot);
	if (!err)
		err = protect_inputs(call, args->to.output);
	return err ? err : protect_inputs(call, args->plot);
}

/* Reads the listener as any command reads a SOURCE; the array replaces its layout. */
static int read_head(struct job *job, const struct invocation *call)
{
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	const struct array_args *args = call->args;
	struct design_options reading;
	int err;

	design_options_init(&reading);
	reading.map = call->design.map;
	reading.sides = call->design.sides;
	err = job_design(job, args->head, &reading, &target);
	if (err)
		return err;
	if (job->profile.source.shape.kind != SOURCE_HEAD)
		return failure(
			EINVAL,
			"%s: has fixed speakers and no directions to fit; give --head a SOFA file of a head",
			job->name);
	job->profile.options.layout = LAYOUT_AUTO;
	return 0;
}

static int keep(struct profile *profile, u32 count)
{
	if (count > profile->array.channels)
		return failure(
			EINVAL,
			"has only %u microphones; give --keep that many or fewer",
			profile->array.channels);
	return count ? array_keep(profile, count) : 0;
}

static double mean_energy(const struct source *source)
{
	return energy_of(source->samples, source_samples(&source->shape)) /
	       (double)source_responses(&source->shape);
}

/* The head's samples at the array's level, to be freed; or NULL. */
static float *level_head(const struct profile *profile)
{
	const struct source *head = &profile->source;
	double gain =
		sqrt(mean_energy(&profile->array.source) / mean_energy(head));
	size_t count = source_samples(&head->shape);
	float *samples = alloc_array(float, count);

	for (size_t i = 0; samples && i < count; i++)
		samples[i] = (float)(gain * head->samples[i]);
	return samples;
}

/*
 * Measures the fit alone: equalising, corrections and the limit on a quiet
 * array's gain depart from the head on purpose.
 */
static int assess(struct residual *residual, const struct profile *profile)
{
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	struct profile plain = { .source = profile->source,
				 .array = profile->array };
	struct matrix matrix __free(matrix) = { 0 };
	float *samples __free(free) = level_head(profile);
	struct motion *motion = NULL;
	int err;

	if (!samples)
		return -ENOMEM;
	plain.source.samples = samples;
	design_options_init(&plain.options);
	plain.options.equalise = EQUALISE_OFF;
	plain.options.room = ROOM_NONE;
	err = design_matrix(&matrix, &motion, &plain, &target);
	motion_free(motion);
	return err ? err :
		     feed_residual(residual, &plain, &matrix,
				   (struct pose){ 0 });
}

static int draw(const struct invocation *call, const struct job *job,
		const struct residual *residual)
{
	const struct array *array = &job->profile.array;
	const struct array_args *args = call->args;
	char subtitle[512];

	snprintf(
		subtitle, sizeof(subtitle),
		"Level through %u of %u microphones, over the level at the ears of %s",
		array->source.shape.receivers, array->channels,
		args->head ? file_base_name(job->name) : "the default head");
	return residual_sheet_write(residual, file_base_name(call->operand[0]),
				    subtitle, args->plot);
}

static int report(const struct array_args *args, const struct array *array,
		  const struct residual *residual)
{
	json_t *object __free(json) = NULL;

	if (!args->json) {
		array_report_print(destination_report_stream(&args->to), array,
				   residual);
		return 0;
	}
	object = array_report_json(array, residual);
	return report_json(object);
}

static int fit(struct job *job, struct residual *residual,
	       const struct invocation *call)
{
	const struct array_args *args = call->args;
	const char *path = call->operand[0];
	struct profile *profile = &job->profile;
	int err;

	source_release(&profile->array.source);
	err = sofa_read_array(&profile->array, path);
	if (err)
		return err;
	err = keep(profile, args->keep);
	if (!err)
		err = assess(residual, profile);
	return err ? failure_in(path, err) :
		     job_complete(profile, path, &call->design);
}

static int run(const struct invocation *call)
{
	struct residual residual __free(residual) = { 0 };
	const struct array_args *args = call->args;
	struct job job __free(job) = { 0 };
	int err = check_arguments(call);

	if (!err)
		err = read_head(&job, call);
	if (!err)
		err = fit(&job, &residual, call);
	if (!err && args->plot)
		err = draw(call, &job, &residual);
	if (!err)
		err = destination_store(&args->to, &job.profile);
	return err ? err : report(args, &job.profile.array, &residual);
}

DEFINE_COMMAND(array_design) = {
	.name = "array design",
	.group = COMMANDS_FILES,
	.summary = "write a profile for a microphone array's feed",
	.usage = "ARRAY.sofa [OPTIONS] " DESTINATION_USAGE,
	.description =
		"Fits filters that turn an array's microphones into what a listener would hear\n"
		"in its place, and says how close they come. ARRAY.sofa has each microphone's\n"
		"responses by direction, measured or from pinna array sphere.",
	.example =
		"pinna array design array.sofa --head me.sofa -o array.pinna",
	.options = options,
	.args_bytes = sizeof(struct array_args),
	.designs = true,
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
