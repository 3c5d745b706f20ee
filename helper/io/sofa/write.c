// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <netcdf.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/hush.h"
#include "base/output.h"
#include "design/source/speakers.h"
#include "io/sofa/sofa.h"

#define AXES "ICRENM"
#define MAX_VARIABLE_AXES 3

/* The dates are fixed, so that the same filter gives the same file. */
static const char *const attributes[][2] = {
	{ "Conventions", "SOFA" },
	{ "Version", "1.0" },
	{ "SOFAConventionsVersion", "1.0" },
	{ "APIName", "Pinna" },
	{ "APIVersion", "1" },
	{ "AuthorContact", "unknown" },
	{ "Organization", "unknown" },
	{ "DataType", "FIR" },
	{ "RoomType", "free field" },
	{ "DateCreated", "1970-01-01 00:00:00" },
	{ "DateModified", "1970-01-01 00:00:00" },
	{ "DatabaseName", "Pinna" },
	{ "ListenerShortName", "export" },
};

/**
 * struct content - what a file is to hold
 * @source: the responses
 * @convention: its name in SOFA
 * @place_m: of each receiver
 */
struct content {
	const struct source *source;
	const char *convention;
	const struct vector *place_m;
};

/**
 * struct variable - one to write
 * @name: its name
 * @axes: its dimensions, as letters of AXES
 * @type: its kind of coordinates, or NULL
 * @units: or NULL
 * @values: all of them
 */
struct variable {
	const char *name;
	const char *axes;
	const char *type;
	const char *units;
	const float *values;
};

/* These return libnetcdf's status. */
static int put_text(int file, int variable, const char *name, const char *text)
{
	return text ? nc_put_att_text(file, variable, name, strlen(text),
				      text) :
		      NC_NOERR;
}

static int put_attributes(int file, const struct content *content)
{
	const struct source *source = content->source;
	const struct origin *origin = &source->origin;
	char slots[SLOTS_TEXT_BYTES];
	int status = put_text(file, NC_GLOBAL, "SOFAConventions",
			      content->convention);

	for (size_t i = 0; !status && i < ARRAY_SIZE(attributes); i++)
		status = put_text(file, NC_GLOBAL, attributes[i][0],
				  attributes[i][1]);
	if (!status)
		status = put_text(file, NC_GLOBAL, "Title",
				  *origin->title ? origin->title :
						   "Virtual speakers");
	if (!status)
		status = put_text(
			file, NC_GLOBAL, "License",
			*origin->licence ?
				origin->licence :
				"No license provided, ask the author for permission");
	if (status || source->shape.receivers != PINNA_EARS)
		return status;
	slots_to_text(slots, source->slot, source->shape.count);
	return put_text(file, NC_GLOBAL, SOFA_SPEAKERS_ATTRIBUTE, slots);
}

static int put_variable(int file, const int *dimension,
			const struct variable *variable)
{
	int count = (int)strlen(variable->axes);
	int axis[MAX_VARIABLE_AXES];
	int id, status;

	for (int i = 0; i < count; i++)
		axis[i] = dimension[strcspn(AXES,
					    (char[]){ variable->axes[i], 0 })];
	status = nc_def_var(file, variable->name, NC_DOUBLE, count, axis, &id);
	if (!status)
		status = nc_def_var_deflate(file, id, 1, 1, 1);
	if (!status)
		status = put_text(file, id, "Type", variable->type);
	if (!status)
		status = put_text(file, id, "Units", variable->units);
	return status ? status : nc_put_var_float(file, id, variable->values);
}

static int put_variables(int file, const struct content *content)
{
	static const float zero[PINNA_MAX_INPUTS], front[] = { 1, 0, 0 },
						   up[] = { 0, 0, 1 };
	const struct source *source = content->source;
	const struct source_shape *shape = &source->shape;
	const size_t length[] = { 1, 3,		  shape->receivers,
				  1, shape->taps, shape->count };
	const float rate = (float)shape->rate;
	float *places __free(free) = alloc_array(float, 3UL * shape->count);
	float receivers[PINNA_MAX_INPUTS * 3], *next = receivers;
	const struct variable variables[] = {
		{ "ListenerPosition", "IC", "cartesian", "metre", zero },
		{ "ReceiverPosition", "RCI", "cartesian", "metre", receivers },
		{ "SourcePosition", "MC", "spherical", "degree, degree, metre",
		  places },
		{ "EmitterPosition", "ECI", "cartesian", "metre", zero },
		{ "ListenerUp", "IC", NULL, NULL, up },
		{ "ListenerView", "IC", "cartesian", "metre", front },
		{ "Data.IR", "MRN", NULL, NULL, source->samples },
		{ "Data.SamplingRate", "I", NULL, "hertz", &rate },
		{ "Data.Delay", "IR", NULL, NULL, zero },
	};
	int dimension[ARRAY_SIZE(length)];
	int status = NC_NOERR;

	if (!places)
		return NC_ENOMEM;
	for (u32 i = 0; i < shape->receivers; i++) {
		*next++ = (float)content->place_m[i].x;
		*next++ = (float)content->place_m[i].y;
		*next++ = (float)content->place_m[i].z;
	}
	next = places;
	for (u32 i = 0; i < shape->count; i++) {
		*next++ = fmodf(source->position[i].azimuth_deg + 360, 360);
		*next++ = source->position[i].elevation_deg;
		*next++ = source->position[i].distance_m;
	}
	for (size_t i = 0; !status && i < ARRAY_SIZE(length); i++)
		status = nc_def_dim(file, (char[]){ AXES[i], 0 }, length[i],
				    &dimension[i]);
	for (size_t i = 0; !status && i < ARRAY_SIZE(variables); i++)
		status = put_variable(file, dimension, &variables[i]);
	return status;
}

/* The draft loses its name at once, so that it vanishes however the program ends. */
static int fill_draft(const char *draft, const struct content *content)
{
	int file, status = nc_create(draft, NC_NETCDF4 | NC_CLOBBER, &file);

	unlink(draft);
	if (status)
		return status;
	status = put_attributes(file, content);
	if (!status)
		status = put_variables(file, content);
	return status ? status : nc_close(file);
}

/* When a write fails, libnetcdf and HDF5 crash or abort, on closing or else at exit. */
static bool fill_draft_in_child(const char *draft,
				const struct content *content)
{
	pid_t child = fork();
	int status = EXIT_FAILURE;

	if (!child) {
		hush_begin();
		setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
		_exit(fill_draft(draft, content) ? EXIT_FAILURE : EXIT_SUCCESS);
	}
	if (child > 0)
		waitpid(child, &status, 0);
	else
		unlink(draft);
	return !status;
}

/*
 * libnetcdf writes by name and takes some names for URLs, so it gets one of ours.
 * What it makes in memory is in an older form of HDF5 than SOFA readers expect.
 */
static int write_content(const char *path, const struct content *content)
{
	const char *folder = file_temporary_folder();
	char *draft __free(free) = alloc_printf("%s/pinna-XXXXXX", folder);
	struct file_view view __free(file_view) = { 0 };
	int fd __free(close) = draft ? mkstemp(draft) : -1;
	int err;

	if (fd < 0)
		return draft ? failure_errno(draft, "create") : -ENOMEM;
	if (!fill_draft_in_child(draft, content))
		return failure(
			EIO,
			"%s: cannot write its draft in %s; free some space there or set TMPDIR",
			path, folder);
	err = file_view_map(&view, fd, path);
	return err ? err : output_write_file(path, view.data, view.size);
}

int sofa_write(const char *path, const struct source *source)
{
	static const struct vector ears[] = { { 0, 0.09, 0 }, { 0, -0.09, 0 } };

	return write_content(
		path, &(struct content){ source, "SimpleFreeFieldHRIR", ears });
}

int sofa_write_array(const char *path, const struct source *source,
		     const struct vector *place_m)
{
	return write_content(path, &(struct content){ source, "GeneralFIR",
						      place_m });
}
