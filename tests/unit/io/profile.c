// SPDX-License-Identifier: GPL-2.0-or-later
/* The profile parser against every truncation and every flipped bit. */
#include "base/bytes.h"
#include "design/pipeline.h"
#include "io/profile/profile_file.h"
#include "signal/quantise.h"
#include "../unit.h"

static void make_bytes(struct chunk_writer *writer)
{
	const struct source_shape shape = { SOURCE_HEAD, 48000, 3, PINNA_EARS,
					    4 };
	struct profile profile __free(profile) = { 0 };

	design_options_init(&profile.options);
	design_options_set(&profile.options,
			   option_find(design_option_table, "layout"),
			   "stereo");
	design_options_set(&profile.options,
			   option_find(design_option_table, "raw"), "yes");
	assert_int_equal(source_alloc(&profile.source, &shape), 0);
	for (u32 i = 0; i < shape.count; i++)
		profile.source.position[i] =
			(struct position){ 45.0F * i - 45, 0, 1 };
	for (size_t i = 0; i < source_samples(&shape); i++)
		profile.source.samples[i] = sinf(i);
	profile.source.delay_frames[1] = 2.5F;
	strcpy(profile.source.origin.title, "a \"title\"");
	assert_int_equal(profile_serialise(&profile, writer), 0);
}

/* From a copy of the exact size, so that the sanitizer sees any overrun. */
static int parse_and_design(const u8 *data, size_t size)
{
	const struct design_target target = { .rate = 48000 };
	struct pinna_filter filter __free(
		filter) = { .block_frames = PINNA_DEFAULT_BLOCK };
	struct motion *motion __free(motion) = NULL;
	struct profile profile __free(profile) = { 0 };
	struct matrix matrix __free(matrix) = { 0 };
	u8 *copy __free(free) = malloc(size);
	int err = profile_parse(&profile, memcpy(copy, data, size), size);

	if (!err)
		err = design_matrix(&matrix, &motion, &profile, &target);
	return err ? err : quantise_matrix(&filter, &matrix, 0);
}

UNIT_TEST(a_round_trip_changes_no_byte)
{
	struct chunk_writer first __free(chunk_writer) = { 0 };
	struct chunk_writer second __free(chunk_writer) = { 0 };
	struct profile profile __free(profile) = { 0 };

	make_bytes(&first);
	assert_int_equal(profile_parse(&profile, first.data, first.size), 0);
	assert_int_equal(profile_serialise(&profile, &second), 0);
	assert_int_equal(first.size, second.size);
	assert_memory_equal(first.data, second.data, first.size);
}

UNIT_TEST(all_damage_is_noticed)
{
	struct chunk_writer file __free(chunk_writer) = { 0 };

	make_bytes(&file);
	assert_int_equal(parse_and_design(file.data, file.size), 0);
	for (size_t size = 1; size < file.size; size++)
		assert_true(parse_and_design(file.data, size) < 0);
	for (size_t bit = 0; bit < 8 * file.size; bit++) {
		file.data[bit / 8] ^= 1 << bit % 8;
		assert_true(parse_and_design(file.data, file.size) < 0);
		file.data[bit / 8] ^= 1 << bit % 8;
	}
}

UNIT_TEST(damage_under_a_good_checksum_is_safe)
{
	struct chunk_writer file __free(chunk_writer) = { 0 };
	size_t body, refused = 0;

	make_bytes(&file);
	body = file.size - sizeof(u32);
	for (size_t bit = 0; bit < 8 * body; bit++) {
		file.data[bit / 8] ^= 1 << bit % 8;
		put_le32(file.data + body, bytes_crc32(file.data, body));
		refused += parse_and_design(file.data, file.size) < 0;
		file.data[bit / 8] ^= 1 << bit % 8;
	}
	/* A changed sample is still a profile; changed structure is not. */
	assert_uint_in_range(refused, 2 * body, 7 * body);
}
