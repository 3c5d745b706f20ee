// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "design/sides.h"
#include "io/sofa.h"

/* Measurements, emitters, receivers and taps. */
#define RESPONSE_AXES "MERN"
enum {
	AXIS_M,
	AXIS_E,
	AXIS_R,
	AXIS_N
};

static int check_convention(const struct netcdf_file *file)
{
	char name[64];

	netcdf_text(file, NETCDF_GLOBAL, "SOFAConventions", name, sizeof(name));
	if (!strcasecmp(name, "SimpleHeadphoneIR"))
		return failure(
			EINVAL,
			"measures headphones, not directions; use a head's file (SimpleFreeFieldHRIR)");
	return 0;
}

static int read_rate(const struct netcdf_file *file, u32 *rate)
{
	float *rates __free(free) = NULL;
	struct netcdf_array array;
	int err = netcdf_find(file, "Data.SamplingRate", "M", &array);

	if (err)
		return err;
	if (!array.length[0] || array.length[0] > SOURCE_MAX_COUNT)
		return failure(
			E2BIG,
			"must have from 1 to %u measurements; use another file",
			SOURCE_MAX_COUNT);
	rates = alloc_array(float, array.length[0]);
	err = rates ? netcdf_read(file, &array, rates) : -ENOMEM;
	if (err)
		return err;
	for (size_t i = 0; i < array.length[0]; i++)
		if (rates[i] != rates[0] || rates[i] < 0 || rates[i] > 1e9F)
			return failure(
				EDOM,
				"Data.SamplingRate is not one valid rate; correct it");
	*rate = (u32)lroundf(rates[0]);
	return 0;
}

static int read_responses(const struct netcdf_file *file, struct source *source)
{
	struct source_shape shape = { .kind = SOURCE_HEAD };
	struct netcdf_array array;
	int err = netcdf_find(file, "Data.IR", RESPONSE_AXES, &array);

	if (err)
		return err;
	if (array.length[AXIS_E] != 1)
		return failure(
			ENOTSUP,
			"has %zu emitters; use a file with one (SimpleFreeFieldHRIR)",
			array.length[AXIS_E]);
	shape.count = source_dimension(array.length[AXIS_M]);
	shape.receivers = source_dimension(array.length[AXIS_R]);
	shape.taps = source_dimension(array.length[AXIS_N]);
	err = read_rate(file, &shape.rate);
	if (!err)
		err = source_alloc(source, &shape);
	return err ? err : netcdf_read(file, &array, source->samples);
}

static int read_delays(const struct netcdf_file *file, struct source *source)
{
	const struct source_shape *shape = &source->shape;
	float *delay = source->delay_frames;
	struct netcdf_array array;
	size_t rows, columns;
	int err;

	if (!netcdf_has(file, "Data.Delay"))
		return 0;
	err = netcdf_find(file, "Data.Delay", "MR", &array);
	if (err)
		return err;
	rows = array.length[0];
	columns = array.length[1];
	if ((rows != 1 && rows != shape->count) ||
	    (columns != 1 && columns != shape->receivers))
		return failure(EBADMSG,
			       "Data.Delay does not fit Data.IR; correct it");
	err = netcdf_read(file, &array, delay);
	/* Spread a single row or column, from the end so as to work in place. */
	for (size_t i = source_responses(shape); !err && i--;)
		delay[i] = delay[i / shape->receivers % rows * columns +
				 i % columns];
	return err;
}

static void read_origin(const struct netcdf_file *file, struct origin *origin)
{
	static const char *const parts[] = { "DatabaseName",
					     "ListenerShortName", "Title" };
	char title[2 * sizeof(origin->title)] = "";

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		char part[sizeof(origin->title)];

		netcdf_text(file, NETCDF_GLOBAL, parts[i], part, sizeof(part));
		if (*part)
			text_append(title, sizeof(title), "%s%s",
				    *title ? ", " : "", part);
	}
	text_copy_clean(origin->title, sizeof(origin->title), title);
	netcdf_text(file, NETCDF_GLOBAL, "License", origin->licence,
		    sizeof(origin->licence));
}

/* Several published sets kept their makers' clockwise azimuths on conversion. */
static void correct_sides(struct source *source)
{
	if (!sides_are_reversed(source))
		return;
	notice("sounds from this head's left are louder in its right ear, so its azimuths are read as clockwise");
	for (u32 i = 0; i < source->shape.count; i++)
		source->position[i].azimuth_deg *= -1;
}

int sofa_read(struct source *source, const struct file_view *view)
{
	struct netcdf_file file __free(netcdf_file) = { 0 };
	int err = netcdf_open(&file, view);

	if (!err)
		err = check_convention(&file);
	if (!err)
		err = read_responses(&file, source);
	if (!err)
		err = read_delays(&file, source);
	if (!err)
		err = sofa_read_positions(&file, source->position,
					  source->shape.count);
	if (!err)
		err = source_check(source);
	if (err)
		return err;
	correct_sides(source);
	read_origin(&file, &source->origin);
	return 0;
}
