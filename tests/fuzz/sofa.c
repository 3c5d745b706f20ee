// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * SOFA's conventions. netCDF is not the project's, so it gets a well-formed file, whose
 * dimensions, variables, attributes and values the input chooses.
 */
#include <netcdf.h>

#include "choice.h"
#include "io/eq/headphones_file.h"
#include "io/sofa/sofa.h"
#include "io/source_file.h"

#define AXES "ICMRNE"
#define MOST_LENGTH 5
#define MOST_AXES 4

/* The input as a source of choices; past its end they are all 0, the usual one. */
static struct input left;

static u32 pick(u32 count)
{
	if (!left.size)
		return 0;
	left.size--;
	return *left.data++ % count;
}

static const char *pick_word(const char *const *words)
{
	u32 count = 0;

	while (words[count])
		count++;
	return words[pick(count)];
}

static void put_word(int file, int variable, const char *name,
		     const char *const *words)
{
	const char *word = pick_word(words);

	if (*word)
		nc_put_att_text(file, variable, name, strlen(word), word);
}

static double pick_number(double usual)
{
	static const double odd[] = { 0,   1,	 -1,   0.5,   30,  -30,	    90,
				      180, 1e-9, 1e12, 44100, NAN, INFINITY };

	return pick(4) == 1 ? odd[pick(ARRAY_SIZE(odd))] : usual;
}

/* Its usual values start at @first, and grow by @step along its first axis. */
static void put_variable(int file, const char *name, const char *const *shapes,
			 double first, double step)
{
	double values[MOST_LENGTH * MOST_LENGTH * MOST_LENGTH * MOST_LENGTH];
	const char *shape = pick_word(shapes);
	size_t count = 1, row = 1, length;
	int axis[MOST_AXES], axes, variable;

	for (axes = 0; shape[axes]; axes++) {
		axis[axes] = (int)(strchr(AXES, shape[axes]) - AXES);
		nc_inq_dimlen(file, axis[axes], &length);
		count *= length;
		row *= axes ? length : 1;
	}
	if (!axes || nc_def_var(file, name, NC_DOUBLE, axes, axis, &variable))
		return;
	put_word(file, variable, "Type",
		 OPTION_CHOICES("spherical", "cartesian", "", "SPHERICAL"));
	put_word(file, variable, "Units",
		 OPTION_CHOICES("degree", "radian", "metre", ""));
	for (size_t i = 0; i < count; i++)
		values[i] = pick_number(
			i % row ? 1 : first + step * (double)(i / row));
	nc_put_var_double(file, variable, values);
}

static void write_sofa(const char *path)
{
	static const u32 usual[] = { 1, 3, 4, 2, 4, 1 };
	const char *const *points =
		OPTION_CHOICES("", "IC", "MC", "C", "RCI", "ECI", "ECM", "MRC");
	int file, axis;

	require(!nc_create(path, NC_NETCDF4 | NC_CLOBBER, &file));
	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		nc_def_dim(file, (char[]){ AXES[i], '\0' },
			   pick(4) == 1 ? 1 + pick(MOST_LENGTH) : usual[i],
			   &axis);
	put_word(file, NC_GLOBAL, "SOFAConventions",
		 OPTION_CHOICES("SimpleFreeFieldHRIR", "GeneralFIR",
				"MultiSpeakerBRIR", "SimpleHeadphoneIR",
				"SingleRoomDRIR", ""));
	put_word(file, NC_GLOBAL, "DataType",
		 OPTION_CHOICES("FIR", "FIRE", "TF", ""));
	put_word(file, NC_GLOBAL, "Title",
		 OPTION_CHOICES("", "\xff\n", "A head"));
	put_word(file, NC_GLOBAL, SOFA_SPEAKERS_ATTRIBUTE,
		 OPTION_CHOICES("", "FL FR FC SL", "FL FL", "FL,x"));
	put_variable(file, "Data.IR",
		     OPTION_CHOICES("MRN", "MREN", "MRNE", "MNR", "MN", ""),
		     0.5, 0.1);
	put_variable(file, "Data.SamplingRate",
		     OPTION_CHOICES("I", "M", "MR", ""), 48000, 0);
	put_variable(file, "Data.Delay",
		     OPTION_CHOICES("", "IR", "MR", "MRE", "IRE", "N"), 0, 1);
	put_variable(file, "SourcePosition",
		     OPTION_CHOICES("MC", "IC", "CM", ""), 30, 100);
	put_variable(file, "ListenerPosition", points, 0, 0);
	put_variable(file, "ListenerView", points, 0, 20);
	put_variable(file, "ListenerUp", points, 0, 0);
	put_variable(file, "EmitterPosition", points, 30, -60);
	put_variable(file, "ReceiverPosition", points, 90, -180);
	require(!nc_close(file));
}

static void as_source(const struct input *input)
{
	struct profile profile __free(profile) = { 0 };
	const struct source *source = &profile.source;
	struct design_options options;

	left = *input;
	write_sofa(input->path);
	design_options_init(&options);
	if (source_file_read(&profile, input->path, &options))
		return;
	for (size_t i = 0; i < source_samples(&source->shape); i++)
		require(isfinite(source->samples[i]));
	for (size_t i = 0; i < source_responses(&source->shape); i++)
		require(isfinite(source->delay_frames[i]));
}

static void as_array(const struct input *input)
{
	struct profile profile __free(profile) = { 0 };

	left = *input;
	write_sofa(input->path);
	sofa_read_array(&profile.array, input->path);
}

static void as_headphones(const struct input *input)
{
	struct source seatings __free(source) = { 0 };

	left = *input;
	write_sofa(input->path);
	headphones_file_read(&seatings, input->path);
}

static const struct parser parsers[] = {
	{ as_source, "a.sofa" },
	{ as_array, "a.sofa" },
	{ as_headphones, "a.sofa" },
};

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	return run_one_of(parsers, ARRAY_SIZE(parsers), data, size);
}
