// SPDX-License-Identifier: GPL-2.0-or-later
/* Corrections as text and as chunks, against every truncation and flipped bit. */
#include "base/bytes.h"
#include "base/error.h"
#include "io/eq/eq_file.h"
#include "io/profile/eq_chunks.h"
#include "../unit.h"

static const struct eq_tags tags = { "EQST", "EQVL" };

static const char commands[] =
	"Title\r\nPreamp: -3 dB\nChannel: L 2\nGraphicEQ: 20 1; 90,5 -2\n"
	"Filter 1: ON LS 6dB Fc 1\u00a0200 Hz Gain 2 dB\rDevice: all\n";
static const char table[] = "\"frequency\";equalization\n20;\"1,5\"\n1 000;2\n";
static const char wide[] = "\xff\xfeP\0r\0e\0a\0m\0p\0:\0-\0\x33\0\n";

/* From a copy of the exact size, so that the sanitizer sees any overrun. */
static int count_steps(const char *text, size_t size, size_t flipped_bit)
{
	struct eq eq __free(eq) = { 0 };
	u8 *copy __free(free) = malloc(size);
	int err;

	memcpy(copy, text, size);
	if (flipped_bit < 8 * size)
		copy[flipped_bit / 8] ^= 1 << flipped_bit % 8;
	err = eq_text_parse(&eq, copy, size);
	return err ? err : (int)eq.count;
}

static void damage(const char *text, size_t size, int steps)
{
	assert_int_equal(count_steps(text, size, SIZE_MAX), steps);
	for (size_t cut = 1; cut < size; cut++)
		assert_true(count_steps(text, cut, SIZE_MAX) <= steps);
	for (size_t bit = 0; bit < 8 * size; bit++)
		assert_true(count_steps(text, size, bit) <= steps);
}

UNIT_TEST(damaged_text_is_safe)
{
	damage(commands, strlen(commands), 3);
	damage(table, strlen(table), 1);
	damage(wide, sizeof(wide), 1);
}

UNIT_TEST(text_in_memory_opens_no_file)
{
	static const char text[] = "Include: other.txt";

	assert_int_equal(count_steps(text, strlen(text), SIZE_MAX), -ENOTSUP);
}

static bool is_read(struct chunk_writer *file)
{
	size_t body = file->size - sizeof(u32);
	struct eq eq __free(eq) = { 0 };
	struct chunk_reader reader;

	put_le32(file->data + body, bytes_crc32(file->data, body));
	return !chunk_reader_open(&reader, &chunk_profile_format, file->data,
				  file->size) &&
	       !eq_chunks_take(&eq, &reader, &tags) && eq.count == 3;
}

UNIT_TEST(damaged_chunks_are_safe)
{
	struct chunk_writer file __free(chunk_writer) = { 0 };
	struct eq eq __free(eq) = { 0 };
	size_t refused = 0;

	assert_int_equal(
		eq_text_parse(&eq, (const u8 *)commands, strlen(commands)), 0);
	eq_chunks_put(&eq, &file, &tags);
	assert_int_equal(chunk_writer_finish(&file), 0);
	assert_true(is_read(&file));
	for (size_t bit = 0; bit < 8 * file.size; bit++) {
		file.data[bit / 8] ^= 1 << bit % 8;
		refused += !is_read(&file);
		file.data[bit / 8] ^= 1 << bit % 8;
	}
	assert_true(refused > 4 * file.size);
}
