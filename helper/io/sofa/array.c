// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "io/sofa/sofa.h"
#include "signal/vector.h"

#define MIN_DIRECTIONS 8
#define SAME_DIRECTION_DEG 0.5

static int check_receivers(u32 count)
{
	if (count <= PINNA_EARS)
		return failure(
			EINVAL,
			"has %u receivers, so it is not an array; give one of 3 or more microphones, and a head to --head",
			count);
	if (count > PINNA_MAX_INPUTS)
		return failure(
			E2BIG,
			"has %u microphones and the limit is %u; use fewer",
			count, PINNA_MAX_INPUTS);
	return 0;
}

static int check_directions(const struct source *source)
{
	struct vector seen[MIN_DIRECTIONS];
	u32 count = 0;

	for (u32 i = 0; i < source->shape.count; i++) {
		u32 same = 0;

		seen[count] =
			vector_from_angles(source->position[i].azimuth_deg,
					   source->position[i].elevation_deg);
		while (vector_angle_deg(seen[same], seen[count]) >
		       SAME_DIRECTION_DEG)
			same++;
		if (same == count && ++count == MIN_DIRECTIONS)
			return 0;
	}
	return failure(
		ENODATA,
		"has too few directions for a fit, %u; measure at least %u, all around",
		count, MIN_DIRECTIONS);
}

static int read_microphones(struct source *source, const struct file_view *view)
{
	struct netcdf_file file __free(netcdf_file) = { 0 };
	struct source_shape shape = { 0 };
	struct sofa_set set = { 0 };
	int err;

	if (!netcdf_has_signature(view))
		return failure(
			EMEDIUMTYPE,
			"not a SOFA file; give the array's responses by direction, or model them with pinna array sphere");
	err = netcdf_open(&file, view);
	if (!err)
		err = sofa_read_shape(&file, &shape, &set);
	if (!err)
		err = check_receivers(shape.receivers);
	if (!err)
		err = source_alloc(source, &shape);
	if (!err)
		err = sofa_read_positions(&file, source->position, &set);
	if (!err)
		err = check_directions(source);
	if (!err)
		err = sofa_read_responses(&file, source, &set);
	return err ? err : source_check(source);
}

int sofa_read_array(struct array *array, const char *path)
{
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	err = read_microphones(&array->source, &view);
	if (err)
		return failure_in(path, err);
	array->channels = array->source.shape.receivers;
	for (u32 i = 0; i < array->channels; i++)
		array->channel[i] = (u8)i;
	return 0;
}
