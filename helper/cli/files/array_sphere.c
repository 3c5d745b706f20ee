// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "core/design.h"
#include "core/destination.h"
#include "io/sofa/sofa.h"
#include "io/text/directions_file.h"

#define MIN_MICROPHONES 3
#define CM_PER_M 100

struct sphere_args {
	u32 count;
	double radius_cm;
	u32 rate;
	double step_deg;
	bool horizontal;
	const char *directions;
	const char *output;
};

static const struct option_spec options[] = {
	INTEGER_OPTION(struct sphere_args, "count", count, "N",
		       "spread so many microphones evenly",
		       .min = MIN_MICROPHONES, .max = PINNA_MAX_INPUTS),
	NUMBER_OPTION(struct sphere_args, "radius", radius_cm, "CM",
		      "the sphere's radius", .min = 1, .max = 25,
		      .fallback = "8.75"),
	INTEGER_OPTION(struct sphere_args, "rate", rate, "HZ",
		       "the rate of the responses", .min = DESIGN_MIN_RATE,
		       .max = DESIGN_MAX_RATE, .fallback = "48000"),
	NUMBER_OPTION(struct sphere_args, "step", step_deg, "DEGREES",
		      "between directions on the horizon", .min = 1, .max = 45,
		      .fallback = "5"),
	FLAG_OPTION(struct sphere_args, "horizontal", horizontal,
		    "no directions above or below the horizon"),
	TEXT_OPTION(struct sphere_args, "directions", directions, "FILE",
		    "take the directions from a table like POSITIONS"),
	OUTPUT_OPTION(struct sphere_args),
	{ 0 },
};

static int check_arguments(const struct sphere_args *args,
			   const char *positions)
{
	int err = protect_input(positions, args->output);

	if (!positions == !args->count)
		return failure(
			EUSAGE,
			"the microphones must be given once; name a file of positions, or give --count N");
	if (args->directions && args->horizontal)
		return failure(
			EUSAGE,
			"--directions and --horizontal both choose directions; leave one out");
	return err ? err : protect_input(args->directions, args->output);
}

static int read_microphones(struct directions *microphones, const char *path)
{
	int err = directions_file_read(microphones, path, PINNA_MAX_INPUTS);

	if (!err && microphones->count < MIN_MICROPHONES)
		return failure(
			ENODATA,
			"%s: has too few microphones for an array; give at least %u",
			path, MIN_MICROPHONES);
	return err;
}

static int write_model(const struct sphere_args *args,
		       const struct directions *microphones,
		       const struct directions *waves)
{
	struct source source __free(source) = { 0 };
	double radius_m = args->radius_cm / CM_PER_M;
	struct vector place[PINNA_MAX_INPUTS];
	int err = sphere_responses(&source, microphones, waves, radius_m,
				   args->rate);

	if (err)
		return failure_in(args->output, err);
	for (u32 i = 0; i < microphones->count; i++)
		place[i] = vector_scale(microphones->toward[i], radius_m);
	snprintf(source.origin.title, sizeof(source.origin.title),
		 "%u microphones on a rigid sphere of radius %g cm",
		 microphones->count, args->radius_cm);
	return sofa_write_array(args->output, &source, place);
}

static int run(const struct invocation *call)
{
	struct directions microphones __free(directions) = { 0 };
	struct directions waves __free(directions) = { 0 };
	const struct sphere_args *args = call->args;
	const char *positions = call->operand[0];
	int err = check_arguments(args, positions);

	if (err)
		return err;
	err = positions ? read_microphones(&microphones, positions) :
			  sphere_spread(&microphones, args->count);
	if (err)
		return err;
	if (args->directions)
		err = directions_file_read(&waves, args->directions,
					   SOURCE_MAX_COUNT);
	else
		err = sphere_grid(&waves, args->step_deg, args->horizontal);
	return err ? err : write_model(args, &microphones, &waves);
}

DEFINE_COMMAND(array_sphere) = {
	.name = "array sphere",
	.group = COMMANDS_FILES,
	.summary = "model a spherical microphone array",
	.usage = "POSITIONS|--count N [OPTIONS] -o ARRAY.sofa",
	.description =
		"Writes what microphones on a rigid sphere pick up from each direction, for\n"
		"pinna array design. POSITIONS is a text file with a line for each channel:\n"
		"azimuth and elevation in degrees, or x y z (to the front, to the left and up).",
	.example = "pinna array sphere mics.txt --radius 4.2 -o array.sofa",
	COMMAND_OPTIONS(options, struct sphere_args),
	.max_operands = 1,
	.run = run,
};
