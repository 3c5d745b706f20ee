// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/error.h"
#include "design/source/measured_speakers.h"
#include "io/sofa/sofa.h"
#include "io/wav/track_map.h"
#include "signal/vector.h"

/* With this many speakers around, the listener need not turn to hear all sides. */
#define SURROUND_EMITTERS 5

/* Further than this from its place, an emitter is not that speaker. */
#define MAX_MISS_DEG 31

#define SAME_DIRECTION_DEG 1

static int check_convention(const struct netcdf_file *file)
{
	char name[64];

	netcdf_text(file, NETCDF_GLOBAL, "SOFAConventions", name, sizeof(name));
	if (!strcasecmp(name, "SimpleHeadphoneIR"))
		return failure(
			EINVAL,
			"measures headphones, not directions; give a head as SOURCE, and this file to --headphones");
	return 0;
}

/* True if every direction is a speaker of its own. */
static bool name_by_direction(struct source *source)
{
	if (source->shape.count > PINNA_SLOT_SPEAKERS)
		return false;
	for (u32 i = 0; i < source->shape.count; i++) {
		double miss_deg;
		u8 slot = measured_slot_at(&source->position[i], &miss_deg);

		if (miss_deg > MAX_MISS_DEG ||
		    slots_find(source->slot, i, slot) >= 0)
			return false;
		source->slot[i] = slot;
	}
	return true;
}

/* True if Pinna exported the file. */
static bool name_by_attribute(struct source *source,
			      const struct netcdf_file *file)
{
	char names[SLOTS_TEXT_BYTES];

	netcdf_text(file, NETCDF_GLOBAL, SOFA_SPEAKERS_ATTRIBUTE, names,
		    sizeof(names));
	return track_names_parse(source->slot, SOURCE_SPEAKERS,
				 source->shape.count, names);
}

static void choose_kind(struct source *source, const struct netcdf_file *file,
			const struct sofa_set *set)
{
	if (set->turns && set->emitters >= SURROUND_EMITTERS)
		source_keep(source, set->forward * set->emitters,
			    set->emitters);
	if (name_by_attribute(source, file) ||
	    (set->emitters > 1 && name_by_direction(source)))
		source->shape.kind = SOURCE_SPEAKERS;
}

static int check_directions(const struct source *source)
{
	const struct position *at = source->position;

	if (source->shape.kind != SOURCE_HEAD || source->shape.count == 1)
		return 0;
	for (u32 i = 1; i < source->shape.count; i++)
		if (vector_angle_deg(vector_from_angles(at->azimuth_deg,
							at->elevation_deg),
				     vector_from_angles(at[i].azimuth_deg,
							at[i].elevation_deg)) >
		    SAME_DIRECTION_DEG)
			return 0;
	return failure(
		EINVAL,
		"all its %u measurements have one direction, so it is no head; use a file that was measured all round",
		source->shape.count);
}

int sofa_read_source(struct source *source, const struct file_view *view)
{
	struct netcdf_file file __free(netcdf_file) = { 0 };
	struct source_shape shape = { 0 };
	struct sofa_set set = { 0 };
	int err = netcdf_open(&file, view);

	if (!err)
		err = check_convention(&file);
	if (!err)
		err = sofa_read_shape(&file, &shape, &set);
	if (!err && shape.receivers > PINNA_EARS)
		return failure(
			EINVAL,
			"has %u receivers, not two ears; if it is a microphone array, make a profile of it with pinna array design",
			shape.receivers);
	if (!err)
		err = source_check_shape(&shape);
	if (!err)
		err = source_alloc(source, &shape);
	if (!err)
		err = sofa_read_positions(&file, source->position, &set);
	if (!err)
		err = sofa_read_responses(&file, source, &set);
	if (!err)
		err = source_check(source);
	if (err)
		return err;
	choose_kind(source, &file, &set);
	return check_directions(source);
}
