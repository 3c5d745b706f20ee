// SPDX-License-Identifier: GPL-2.0-or-later
/* The convolver against double precision, and its instruction sets together. */
#include "support.h"

#define PLAIN PINNA_ENGINE_NO_DYNAMICS

static double worst_error_db(const struct pinna_filter *filter,
			     const struct audio *in)
{
	struct audio out = render(filter, NULL, PLAIN, in);
	u32 delay = filter->block_frames, ear;
	double worst = -INFINITY;

	for (ear = 0; ear < PINNA_EARS; ear++) {
		double *expected = reference(filter, in, ear);

		worst = fmax(worst, error_db(&out, ear, delay, expected, 0,
					     in->frames - delay));
		free(expected);
	}
	free(out.samples);
	return worst;
}

static double dense_error_db(u32 inputs, u32 taps, u32 block)
{
	size_t frames = taps + 16000;
	struct audio in = noise(inputs, frames, frames, 0.5);
	struct pinna_filter filter;
	s32 *data = random_filter(&filter, inputs, taps, block);
	double error;

	/* Down by 6 dB, or the output's peaks would pass full scale. */
	filter.frac_bits++;
	error = worst_error_db(&filter, &in);
	print_message("%u x %u taps, block %u: %.1f dBFS\n", inputs, taps,
		      block, error);
	free(in.samples);
	free(data);
	return error;
}

UNIT_TEST(dense_filters_are_accurate)
{
	u32 block;

	for (block = PINNA_MIN_BLOCK; block <= PINNA_MAX_BLOCK; block *= 2) {
		assert_below(dense_error_db(6, 512, block), -130);
		assert_below(dense_error_db(2, 9000, block), -120);
	}
	assert_below(dense_error_db(6, 48000, 64), -120);
	assert_below(dense_error_db(6, 48000, 256), -120);
	assert_below(dense_error_db(64, 512, 64), -130);
	assert_below(dense_error_db(1, PINNA_MAX_TAPS, 64), -120);
}

UNIT_TEST(direct_form_is_accurate)
{
	assert_below(dense_error_db(6, 1, 64), -160);
	assert_below(dense_error_db(8, 16, 32), -160);
	assert_below(dense_error_db(64, 16, 64), -150);
}

UNIT_TEST(a_tap_at_each_seam_lands_on_its_frame)
{
	static const u32 seams[] = { 0,	   16,	 63,   64,   511, 512,
				     1023, 1024, 4607, 4608, 8704 };
	struct audio in = noise(1, 1000, 14000, 0.5);
	struct pinna_filter filter;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(seams); i++) {
		s32 *data = blank_filter(&filter, 1, seams[i] + 1, 64);

		data[seams[i]] = 1 << 30;
		data[seams[i] + 1] = -(1 << 29);
		assert_below(worst_error_db(&filter, &in), -120);
		free(data);
	}
	free(in.samples);
}

UNIT_TEST(silence_follows_the_last_tap)
{
	static const u32 lengths[] = { 5, 300, 5000, 20000 };
	size_t i, sound = 1234, end, at;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct audio in = noise(6, sound, 32000, 0.25);
		struct audio out = silence(PINNA_EARS, in.frames);
		struct pinna_filter filter;
		s32 *data = random_filter(&filter, 6, lengths[i], 64);
		struct pinna_engine *engine = engine_with(&filter, NULL, 0);

		end = sound + lengths[i] - 1 + latency(engine);
		play(engine, filter.slot, &in, &out, 0, 10);
		assert_false(pinna_engine_is_quiet(engine));
		play(engine, filter.slot, &in, &out, 10, end - 1);
		assert_false(pinna_engine_is_quiet(engine));
		play(engine, filter.slot, &in, &out, end - 1, end);
		assert_true(pinna_engine_is_quiet(engine));
		play(engine, filter.slot, &in, &out, end, in.frames);

		assert_int_not_equal(out.samples[(end - 1) * PINNA_EARS], 0);
		for (at = end * PINNA_EARS; at < in.frames * PINNA_EARS; at++)
			assert_int_equal(out.samples[at], 0);
		pinna_engine_free(engine);
		free(in.samples);
		free(out.samples);
		free(data);
	}
}

/* Blank some stretches of some rows, as silent inputs and empty partitions. */
static void punch_holes(s32 *values, size_t rows, size_t row_stride,
			size_t length, size_t stride)
{
	size_t row, i;

	for (row = 0; row < rows; row++) {
		size_t from = random_below(2) * random_below(length);
		size_t to = random_below(3) ? random_below(length + 1) : 0;

		for (i = from; i < to; i++)
			values[row * row_stride + i * stride] = 0;
	}
}

/* A job's head start may have all of its terms, or some, or none. */
UNIT_TEST(inputs_that_come_and_go_are_accurate)
{
	long seed;

	for (seed = 0; seed < 18; seed++) {
		struct pinna_filter filter;
		struct audio in;
		s32 *data;

		srand48(seed);
		data = random_filter(&filter, 2, 18000,
				     PINNA_MIN_BLOCK << seed % 6);
		filter.frac_bits++;
		in = noise(2, 30000, 44000, 0.5);
		punch_holes(data, (size_t)2 * PINNA_EARS, 18000, 18000, 1);
		punch_holes(in.samples, 2, 1, in.frames, 2);
		assert_below(worst_error_db(&filter, &in), -130);
		free(in.samples);
		free(data);
	}
}

static void assert_all_isas_agree(const struct pinna_filter *filter,
				  const struct audio *in)
{
	struct audio plain = render(filter, "c", 0, in);
	const struct pinna_isa *isa;

	/* Plain C runs again too, since every run cuts its calls differently. */
	for (isa = pinna_isas; isa->name; isa++) {
		struct audio out;

		if (!isa->usable())
			continue;
		out = render(filter, isa->name, 0, in);
		assert_memory_equal(out.samples, plain.samples,
				    in->frames * PINNA_EARS * sizeof(s32));
		free(out.samples);
	}
	assert_true(peak_of(&plain) <= FULL_SCALE * pow(10, -1 / 20.0));
	free(plain.samples);
}

UNIT_TEST(instruction_sets_agree_bit_for_bit)
{
	long seed;

	for (seed = 0; seed < 40; seed++) {
		struct pinna_filter filter;
		struct audio in;
		u32 inputs, taps;
		s32 *data;

		srand48(seed);
		inputs = 1 + random_below(10);
		taps = 1 + random_below(1U << (2 + seed % 14));
		data = random_filter(&filter, inputs, taps,
				     PINNA_MIN_BLOCK << random_below(6));
		in = noise(inputs, taps + 6000, taps + 9000,
			   pow(10, -3 * drand48() * drand48()));
		punch_holes(data, (size_t)inputs * PINNA_EARS, taps, taps, 1);
		punch_holes(in.samples, inputs, 1, in.frames, inputs);
		assert_all_isas_agree(&filter, &in);
		free(in.samples);
		free(data);
	}
}

/* Every product adds up in one bin. The sanitizer would see any overflow. */
UNIT_TEST(the_greatest_gain_does_not_wrap)
{
	static const u32 lengths[] = { 16, 512, 16384 };
	struct audio in = silence(8, 24000);
	size_t i, at;

	for (at = 0; at < in.frames * in.channels; at++)
		in.samples[at] = S32_MIN;
	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct pinna_filter filter;
		s32 *data = blank_filter(&filter, 8, lengths[i], 64);
		struct audio out;

		for (at = 0; at < (size_t)8 * PINNA_EARS * lengths[i]; at++)
			data[at] = S32_MIN;
		filter.frac_bits = 31 + __ffs64(8ULL * lengths[i]) -
				   __ffs64(PINNA_MAX_TAP_SUM);
		assert_all_isas_agree(&filter, &in);
		out = render(&filter, NULL, PLAIN, &in);
		for (at = (size_t)100 * PINNA_EARS; at < in.frames * PINNA_EARS;
		     at++)
			assert_int_equal(out.samples[at], S32_MAX);

		filter.frac_bits--;
		assert_int_equal(pinna_filter_check(&filter), -ERANGE);
		free(out.samples);
		free(data);
	}
	free(in.samples);
}

UNIT_TEST(a_reset_engine_is_as_new)
{
	struct audio in = noise(6, 12000, 12000, 1),
		     used = silence(PINNA_EARS, 12000), fresh;
	struct pinna_filter first, second;
	s32 *first_data = random_filter(&first, 6, 20000, 64);
	s32 *second_data = random_filter(&second, 6, 3000, 64);
	struct pinna_engine *engine = engine_with(&first, NULL, 0);

	play(engine, first.slot, &in, &used, 0, 11111);
	load(engine, &second, 0);
	pinna_engine_reset(engine);
	play(engine, second.slot, &in, &used, 0, in.frames);
	fresh = render(&second, NULL, 0, &in);
	assert_memory_equal(used.samples, fresh.samples,
			    in.frames * PINNA_EARS * sizeof(s32));

	pinna_engine_free(engine);
	free(in.samples);
	free(used.samples);
	free(fresh.samples);
	free(first_data);
	free(second_data);
}
