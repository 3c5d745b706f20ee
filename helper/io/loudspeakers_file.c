// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "io/loudspeakers_file.h"
#include "io/source_file.h"

static int copy_pair(struct source *pair, const struct source *source)
{
	static const u8 slots[PINNA_EARS] = { PINNA_SLOT_FL, PINNA_SLOT_FR };
	struct source_shape shape = source->shape;
	int err;

	shape.kind = SOURCE_SPEAKERS;
	shape.count = PINNA_EARS;
	err = source_alloc(pair, &shape);
	for (u32 i = 0; !err && i < PINNA_EARS; i++) {
		int row = source->shape.kind == SOURCE_HEAD ?
				  -1 :
				  slots_find(source->slot, source->shape.count,
					     slots[i]);

		if (row < 0)
			return failure(
				EINVAL,
				"has no measured %s loudspeaker; give a profile from pinna measure, a folder of responses or a true-stereo WAV",
				slot_name(slots[i]).text);
		pair->slot[i] = slots[i];
		pair->position[i] = (struct position){
			layout_get(LAYOUT_STEREO)->speaker[i].azimuth_deg, 0, 1
		};
		memcpy(source_response(pair, i, 0),
		       source_response(source, row, 0),
		       sizeof(float) * PINNA_EARS * shape.taps);
		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			pair->delay_frames[i * PINNA_EARS + ear] =
				source_delay(source, row, ear);
	}
	pair->origin = source->origin;
	return err ? err : source_check(pair);
}

int loudspeakers_file_read(struct source *pair, const char *path)
{
	struct profile file __free(profile) = { 0 };
	int err = source_file_read(&file, path, &(struct design_options){ 0 });

	if (err)
		return err;
	source_release(pair);
	err = copy_pair(pair, file.loudspeakers.shape.count ?
				      &file.loudspeakers :
				      &file.source);
	return err ? failure_in(path, err) : 0;
}
