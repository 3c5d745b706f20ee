// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/file.h"
#include "cli/command.h"
#include "cli/print/array_report.h"
#include "cli/print/report.h"
#include "core/array.h"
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
	err = protect_input(call->operand[0], output);
	return err ? err : protect_sources(args->head, &call->options, output);
}

static int check_arguments(const struct invocation *call)
{
	const struct array_args *args = call->args;
	int err = destination_require(&args->to);

	if (err)
		return err;
	if (call->options.layout != LAYOUT_AUTO)
		return failure(
			EUSAGE,
			"the array's microphones take the place of a --layout; leave it out");
	if (args->json && report_stream(&args->to) != stdout)
		return failure(
			EUSAGE,
			"--json and -o - both need standard output; write the profile to a file");
	if (args->plot)
		err = canvas_check_path(args->plot);
	if (!err)
		err = protect_inputs(call, args->to.output);
	return err ? err : protect_inputs(call, args->plot);
}

static int draw(const struct invocation *call, const struct design *design,
		const struct residual *residual)
{
	const struct array *array = &design->profile.array;
	const struct array_args *args = call->args;
	char subtitle[512];

	snprintf(
		subtitle, sizeof(subtitle),
		"Level through %u of %u microphones, over the level at the ears of %s",
		array->source.shape.receivers, array->channels,
		args->head ? file_base_name(design->name) : "the default head");
	return residual_sheet_write(residual, file_base_name(call->operand[0]),
				    subtitle, args->plot);
}

static int report(const struct array_args *args, const struct array *array,
		  const struct residual *residual)
{
	json_t *object __free(json) = NULL;

	if (!args->json) {
		array_report_print(report_stream(&args->to), array, residual);
		return 0;
	}
	object = array_report_json(array, residual);
	return report_json(object);
}

static int run(const struct invocation *call)
{
	struct residual residual __free(residual) = { 0 };
	const struct array_args *args = call->args;
	struct design design __free(design) = { 0 };
	int err = check_arguments(call);

	if (!err)
		err = array_fit(&design, &residual, call->operand[0],
				args->head, args->keep, &call->options);
	if (!err && args->plot)
		err = draw(call, &design, &residual);
	if (!err)
		err = destination_store(&args->to, &design.profile);
	return err ? err : report(args, &design.profile.array, &residual);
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
	COMMAND_OPTIONS(options, struct array_args),
	.designs = true,
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
