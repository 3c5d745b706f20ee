// SPDX-License-Identifier: GPL-2.0-or-later
/* The limiter, the downmix, dither, and the arithmetic beneath them. */
#include "dsp/fixed.h"
#include "dsp/limiter.h"
#include "support.h"

UNIT_TEST(under_the_ceiling_no_bit_changes)
{
	struct audio in = noise(6, 20000, 20000, 0.25), plain, limited;
	struct pinna_filter filter;
	s32 *data = random_filter(&filter, 6, 512, 64);

	plain = render(&filter, NULL, PINNA_ENGINE_NO_DYNAMICS, &in);
	limited = render(&filter, NULL, 0, &in);
	assert_uint_in_range(peak_of(&plain), PINNA_CEILING / 2, PINNA_CEILING);
	assert_memory_equal(limited.samples + (size_t)64 * PINNA_EARS,
			    plain.samples,
			    (in.frames - 64) * PINNA_EARS * sizeof(s32));
	free(in.samples);
	free(plain.samples);
	free(limited.samples);
	free(data);
}

/* Clipping or wrapping would show as a gain that jumps from frame to frame. */
UNIT_TEST(full_scale_is_turned_down_not_clipped)
{
	struct audio in = noise(8, 6000, 60000, 1), out;
	struct pinna_filter filter;
	s32 *data = random_filter(&filter, 8, 512, 64);
	double *exact, gain = 1, deepest = 1;
	size_t i, at = 0;

	for (i = 0; i < in.frames * 8; i++)
		in.samples[i] = in.samples[i] ? (in.samples[i] < 0 ? S32_MIN :
								     S32_MAX) :
						(s32)(uniform() * 5e7);
	filter.frac_bits -= 2;
	exact = reference(&filter, &in, 0);
	out = render(&filter, NULL, 0, &in);
	assert_uint_in_range(peak_of(&out), 0.95 * PINNA_CEILING,
			     PINNA_CEILING);

	for (i = 0; i < in.frames - 128; i++) {
		double now = out.samples[(i + 128) * PINNA_EARS] / FULL_SCALE /
			     exact[i];

		if (fabs(exact[i]) < 0.05)
			continue;
		assert_true(now > 0);
		assert_below(fabs(now - gain) / (double)(i - at + !i),
			     i < 64 ? 1 : 1.0 / 48);
		gain = now;
		at = i;
		deepest = fmin(deepest, gain);
	}
	assert_below(deepest, 0.1);
	assert_float_equal(gain, 1, 1e-4);
	free(in.samples);
	free(out.samples);
	free(exact);
	free(data);
}

UNIT_TEST(a_limited_low_note_stays_pure)
{
	static const u8 all[] = { 0, 1, 2, 3, 4, 5, 6, 7 };
	struct audio in = tone(8, 24000, 61, 1),
		     out = silence(PINNA_EARS, 24000);
	struct pinna_engine *engine = engine_with(NULL, NULL, 0);
	struct pinna_engine_stats stats;

	play(engine, all, &in, &out, 0, in.frames);
	assert_below(splatter_db(&out, 4000, 61, 110), -80);
	pinna_engine_get_stats(engine, &stats);
	assert_int_equal(stats.latency_frames, 128);
	assert_uint_in_range(stats.limited_frames, 23000, 24000);
	assert_float_equal(
		stats.limiter_gain / (double)PINNA_Q30_ONE,
		PINNA_CEILING / FULL_SCALE / (0.5 + 4 * 0.5 * M_SQRT1_2), 1e-4);
	pinna_engine_free(engine);
	free(in.samples);
	free(out.samples);
}

static void assert_gains(const struct pinna_filter *filter, u8 slot,
			 double left, double right)
{
	struct pinna_engine *engine = engine_with(filter, NULL, 0);
	struct audio in = silence(1, 200), out = silence(PINNA_EARS, 200);
	size_t at = (size_t)latency(engine) * PINNA_EARS;

	in.samples[0] = 1 << 30;
	play(engine, &slot, &in, &out, 0, in.frames);
	assert_float_equal(out.samples[at] / (double)(1 << 30), left, 1e-6);
	assert_float_equal(out.samples[at + 1] / (double)(1 << 30), right,
			   1e-6);
	pinna_engine_free(engine);
	free(in.samples);
	free(out.samples);
}

UNIT_TEST(every_speaker_is_heard_on_its_side)
{
	struct pinna_filter stereo;
	s32 *data = blank_filter(&stereo, 2, 1, 64);
	const struct pinna_filter *filters[] = { NULL, &stereo };
	double minus_9_db = 0.5 * M_SQRT1_2;
	size_t i;

	data[0] = 1 << 29;
	data[3] = 1 << 29;
	for (i = 0; i < ARRAY_SIZE(filters); i++) {
		assert_gains(filters[i], PINNA_SLOT_FL, 0.5, 0);
		assert_gains(filters[i], PINNA_SLOT_FR, 0, 0.5);
		assert_gains(filters[i], PINNA_SLOT_FC, minus_9_db, minus_9_db);
		assert_gains(filters[i], PINNA_SLOT_LFE, minus_9_db,
			     minus_9_db);
		assert_gains(filters[i], PINNA_SLOT_BL, minus_9_db, 0);
		assert_gains(filters[i], PINNA_SLOT_SR, 0, minus_9_db);
		assert_gains(filters[i], PINNA_SLOT_BC, 0.25, 0.25);
		assert_gains(filters[i], PINNA_SLOT_NONE, 0, 0);
	}
	free(data);
}

/* Triangular dither leaves an error of mean 0 and power 1/4, whatever the input. */
UNIT_TEST(dither_is_unbiased_and_even)
{
	enum {
		COUNT = 100000
	};
	struct pinna_dither dither = {};
	s32 level;

	for (level = 1; level < 2 * 65536; level += 16384) {
		double sum = 0, squares = 0;
		s32 in[PINNA_EARS] = { level, -level };
		s16 out[PINNA_EARS];
		int i;

		for (i = 0; i < COUNT; i++) {
			pinna_sample_pack(out, PINNA_FORMAT_S16, in, 1,
					  &dither);
			sum += out[0] - level / 65536.0;
			squares += pow(out[0] - level / 65536.0, 2);
		}
		assert_float_equal(sum / COUNT, 0, 0.01);
		assert_float_equal(squares / COUNT, 0.25, 0.01);
	}
}

UNIT_TEST(dither_keeps_silence_and_the_ceiling)
{
	const s32 in[] = {
		0, 0, PINNA_CEILING, -PINNA_CEILING, S32_MAX, S32_MIN
	};
	struct pinna_dither dither = {};
	s16 out[ARRAY_SIZE(in)];
	int i;

	for (i = 0; i < 1000; i++) {
		pinna_sample_pack(out, PINNA_FORMAT_S16, in, 3, &dither);
		assert_true(!out[0] && !out[1]);
		assert_uint_in_range(out[2], 29203, 29204);
		assert_uint_in_range(-out[3], 29203, 29204);
		assert_true(out[4] > 32765 && out[5] < -32765);
	}
}

UNIT_TEST(the_series_match_libm)
{
	s32 cdb;
	int i;

	for (i = 0; i < 10000; i++) {
		u32 angle = i < 8 ? (u32)i << 29 : (u32)mrand48();

		assert_below(fabs((double)pinna_sin(angle) -
				  ldexp(sin(ldexp(angle, -31) * M_PI), 32)),
			     4);
	}
	for (cdb = PINNA_LEVEL_MIN_CDB; cdb <= PINNA_LEVEL_MAX_CDB; cdb += 50)
		assert_float_equal(20 * log10(pinna_level_from_db(cdb) /
					      (double)PINNA_LEVEL_UNITY),
				   cdb / 100.0, 1e-3);
	assert_int_equal(pinna_level_from_db(0), PINNA_LEVEL_UNITY);
}
