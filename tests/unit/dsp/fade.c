// SPDX-License-Identifier: GPL-2.0-or-later
/* Changes of filter and of level while sound plays. */
#include "support.h"

#define FADE_FRAMES 1024

static double blend_error_db(const struct audio *out, const double *old,
			     const double *new, size_t start)
{
	double *expected = calloc(out->frames, sizeof(*expected));
	double error;
	size_t i;

	for (i = 0; i < out->frames; i++) {
		double x = fmin(
			fmax(((double)i - (double)start) / FADE_FRAMES, 0), 1);

		expected[i] = old[i] + (new[i] - old[i]) * x * x * (3 - 2 * x);
	}
	error = error_db(out, 0, 64, expected, 0, out->frames - 64);
	free(expected);
	return error;
}

/* The output is a blend of two whole convolutions, each with all of its tail. */
UNIT_TEST(a_fade_on_shared_history_is_exact)
{
	struct audio in = noise(2, 40000, 40000, 0.25),
		     out = silence(PINNA_EARS, 40000);
	struct pinna_filter a, b;
	s32 *a_data = random_filter(&a, 2, 12000, 64);
	s32 *b_data = random_filter(&b, 2, 10000, 64);
	struct pinna_engine *engine =
		engine_with(&a, NULL, PINNA_ENGINE_NO_DYNAMICS);
	double *old = reference(&a, &in, 0), *new = reference(&b, &in, 0);

	play(engine, a.slot, &in, &out, 0, 15000);
	load(engine, &b, 0);
	play(engine, a.slot, &in, &out, 15000, in.frames);
	assert_true(pinna_engine_has_garbage(engine));

	/* The longest partitions next start at 16384, and are heard 512 later. */
	assert_below(blend_error_db(&out, old, new, 16896), -130);
	pinna_engine_free(engine);
	free(in.samples);
	free(out.samples);
	free(a_data);
	free(b_data);
	free(old);
	free(new);
}

struct shape {
	u32 inputs, taps, block, flags;
};

/* Load each of @shapes, @gap frames apart, under a tone; then check the last. */
static void assert_no_click(const struct shape *shapes, size_t count,
			    size_t gap)
{
	size_t lead = 24000, frames = lead + count * gap + 48000, i;
	struct audio in = tone(2, frames, 1000, 0.1),
		     out = silence(PINNA_EARS, frames);
	struct pinna_engine *engine = engine_with(NULL, NULL, 0);
	struct pinna_filter filter;
	double *expected;
	s32 *data = NULL;

	for (i = 0; i < count; i++) {
		free(data);
		data = random_filter(&filter, shapes[i].inputs, shapes[i].taps,
				     shapes[i].block);
		load(engine, &filter, shapes[i].flags);
		play(engine, filter.slot, &in, &out, i ? lead + i * gap : 0,
		     lead + (i + 1) * gap);
	}
	play(engine, filter.slot, &in, &out, lead + count * gap, frames);
	assert_below(splatter_db(&out, lead - 2048, 1000, 1000), -80);

	filter.inputs = 2;
	expected = reference(&filter, &in, 0);
	assert_below(error_db(&out, 0, latency(engine), expected, frames - 8000,
			      frames - 2000),
		     -120);
	pinna_engine_free(engine);
	free(in.samples);
	free(out.samples);
	free(expected);
	free(data);
}

static const struct shape every_kind_of_change[] = {
	{ 6, 512, 64, 0 },   { 6, 400, 64, 0 },
	{ 6, 20000, 64, 0 }, { 6, 20000, 64, PINNA_PREPARE_BYPASS },
	{ 6, 9000, 64, 0 },  { 6, 8, 64, 0 },
	{ 2, 20000, 64, 0 }, { 2, 3000, 256, 0 },
	{ 8, 3000, 32, 0 },  { 8, 700, 32, PINNA_PREPARE_AFRESH },
};

UNIT_TEST(no_change_of_filter_clicks)
{
	assert_no_click(every_kind_of_change, ARRAY_SIZE(every_kind_of_change),
			12345);
}

UNIT_TEST(nor_do_changes_that_overtake_each_other)
{
	assert_no_click(every_kind_of_change, ARRAY_SIZE(every_kind_of_change),
			1500);
	assert_no_click(every_kind_of_change, ARRAY_SIZE(every_kind_of_change),
			100);
}

UNIT_TEST(levels_glide)
{
	static const u8 left[] = { PINNA_SLOT_FL };
	struct audio in = tone(1, 24000, 1000, 0.5),
		     out = silence(PINNA_EARS, 24000);
	struct pinna_engine *engine = engine_with(NULL, NULL, 0);
	struct audio last = { PINNA_EARS, 4000,
			      out.samples + (size_t)20000 * PINNA_EARS };

	play(engine, left, &in, &out, 0, 5000);
	pinna_engine_set_master(engine, 0, 0);
	play(engine, left, &in, &out, 5000, 9000);
	assert_int_equal(out.samples[(size_t)8990 * PINNA_EARS], 0);
	pinna_engine_set_master(engine, 0, pinna_level_from_db(-1000));
	pinna_engine_set_level(engine, PINNA_SLOT_FL, pinna_level_from_db(600));
	play(engine, left, &in, &out, 9000, in.frames);

	assert_below(splatter_db(&out, 1000, 1000, 1000), -80);
	assert_float_equal(peak_of(&last) / FULL_SCALE,
			   0.25 * pow(10, -4 / 20.0), 1e-6);
	pinna_engine_free(engine);
	free(in.samples);
	free(out.samples);
}
