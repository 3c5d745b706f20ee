// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "cli/command.h"
#include "cli/print/describe.h"
#include "cli/print/report.h"
#include "core/picture.h"
#include "plot/canvas.h"

struct show_args {
	const char *plot;
	u32 rate;
	bool json;
};

static const struct option_spec options[] = {
	TEXT_OPTION(struct show_args, "plot", plot, "FILE",
		    "also draw it, into a .png or .svg file"),
	INTEGER_OPTION(struct show_args, "rate", rate, "HZ",
		       "the rate to design it for", .min = DESIGN_MIN_RATE,
		       .max = DESIGN_MAX_RATE, .fallback = "48000"),
	JSON_OPTION(struct show_args),
	{ 0 },
};

static int present(const struct design *design,
		   const struct design_target *target,
		   const struct show_args *args)
{
	json_t *report __free(json) = NULL;
	struct design_summary summary;
	struct metrics metrics;
	const struct loudspeakers *plan =
		profile_has_loudspeakers(&design->profile) ? target->report :
							     NULL;
	int err = metrics_of_matrix(&metrics, &design->matrix);

	if (!err)
		err = design_describe(&summary, &design->profile, target);
	if (err)
		return err;
	report = describe_design(design, &summary, &metrics);
	if (!report ||
	    json_object_set_new(report, "loudspeakers",
				describe_loudspeakers(plan, &design->matrix)))
		return failure_memory();
	err = args->plot ? picture_write(design, target, args->plot) : 0;
	if (err)
		return err;
	if (args->json)
		return report_json(report);
	describe_print(report);
	return 0;
}

static int run(const struct invocation *call)
{
	const struct show_args *args = call->args;
	struct loudspeakers plan = { 0 };
	const struct design_target target = { .rate = args->rate,
					      .report = &plan };
	struct design design __free(design) = { 0 };
	int err = args->plot ? canvas_check_path(args->plot) : 0;

	if (!err && args->plot)
		err = protect_sources(call->operand[0], &call->options,
				      args->plot);
	if (!err)
		err = design_make(&design, call->operand[0], &call->options,
				  &target);
	return err ? err : present(&design, &target, args);
}

DEFINE_COMMAND(show) = {
	.name = "show",
	.group = COMMANDS_FILES,
	.summary = "describe a filter, and draw it",
	.usage = "[SOURCE] [OPTIONS]",
	.description =
		"Prints a filter's layout, length, gains, interaural delays, DRC and origin.\n" SOURCE_HELP,
	.example = "pinna show film --plot film.png",
	COMMAND_OPTIONS(options, struct show_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
