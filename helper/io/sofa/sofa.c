// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "io/sofa/sofa.h"

/* Measurements, emitters, receivers and taps. */
#define RESPONSE_AXES "MERN"
enum {
	AXIS_M,
	AXIS_E,
	AXIS_R,
	AXIS_N
};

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

int sofa_read_shape(const struct netcdf_file *file, struct source_shape *shape,
		    struct sofa_set *set)
{
	struct netcdf_array array;
	int err = netcdf_find(file, "Data.IR", RESPONSE_AXES, &array);

	if (err)
		return err;
	set->measurements = source_dimension(array.length[AXIS_M]);
	set->emitters = source_dimension(array.length[AXIS_E]);
	shape->kind = SOURCE_HEAD;
	shape->count = source_dimension((u64)set->measurements * set->emitters);
	shape->receivers = source_dimension(array.length[AXIS_R]);
	shape->taps = source_dimension(array.length[AXIS_N]);
	return read_rate(file, &shape->rate);
}

static int read_delays(const struct netcdf_file *file, struct source *source,
		       const struct sofa_set *set)
{
	const size_t full[] = { set->measurements, set->emitters,
				source->shape.receivers };
	float *delay = source->delay_frames;
	struct netcdf_array array;
	const size_t *has = array.length;
	int err;

	if (!netcdf_has(file, "Data.Delay"))
		return 0;
	err = netcdf_find(file, "Data.Delay", "MER", &array);
	if (err)
		return err;
	for (size_t axis = 0; axis < ARRAY_SIZE(full); axis++)
		if (has[axis] != 1 && has[axis] != full[axis])
			return failure(
				EBADMSG,
				"Data.Delay does not fit Data.IR; correct it");
	err = netcdf_read(file, &array, delay);
	/* Spread it along the axes that it lacks, from the end so as to work in place. */
	for (size_t i = source_responses(&source->shape); !err && i--;) {
		size_t row = i / full[AXIS_R];
		size_t stored = row / full[AXIS_E] % has[AXIS_M] * has[AXIS_E] +
				row % has[AXIS_E];

		delay[i] = delay[stored * has[AXIS_R] + i % has[AXIS_R]];
	}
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

int sofa_read_responses(const struct netcdf_file *file, struct source *source,
			const struct sofa_set *set)
{
	struct netcdf_array array;
	int err = read_delays(file, source, set);

	read_origin(file, &source->origin);
	if (!err)
		err = netcdf_find(file, "Data.IR", RESPONSE_AXES, &array);
	return err ? err : netcdf_read(file, &array, source->samples);
}
