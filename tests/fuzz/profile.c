// SPDX-License-Identifier: GPL-2.0-or-later
/* A profile that is accepted can be written, and comes back the same. */
#include "chunked.h"
#include "io/profile/profile_file.h"

static bool same(const void *one, const void *other, size_t size)
{
	return !size || !memcmp(one, other, size);
}

static bool same_source(const struct source *one, const struct source *other)
{
	const struct source_shape *shape = &one->shape;

	return same(shape, &other->shape, sizeof(*shape)) &&
	       same(one->slot, other->slot, sizeof(one->slot)) &&
	       same(&one->origin, &other->origin, sizeof(one->origin)) &&
	       same(one->position, other->position,
		    shape->count * sizeof(*one->position)) &&
	       same(one->delay_frames, other->delay_frames,
		    source_responses(shape) * sizeof(float)) &&
	       same(one->samples, other->samples,
		    source_samples(shape) * sizeof(float));
}

static bool same_eq(const struct eq *one, const struct eq *other)
{
	return one->count == other->count && one->size == other->size &&
	       same(one->values, other->values, one->size * sizeof(float));
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct chunk_writer first __free(chunk_writer) = { 0 };
	struct chunk_writer second __free(chunk_writer) = { 0 };
	struct profile profile __free(profile) = { 0 };
	struct profile again __free(profile) = { 0 };

	if (profile_parse(&profile, data, size))
		return 0;
	require(!profile_serialise(&profile, &first));
	require(!profile_parse(&again, first.data, first.size));
	require(same_source(&profile.source, &again.source));
	require(same_source(&profile.array.source, &again.array.source));
	require(same_source(&profile.loudspeakers, &again.loudspeakers));
	require(same_eq(&profile.eq, &again.eq));
	require(same_eq(&profile.headphones, &again.headphones));
	require(!profile_serialise(&again, &second));
	require(first.size == second.size &&
		same(first.data, second.data, first.size));
	return 0;
}
