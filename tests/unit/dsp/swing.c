// SPDX-License-Identifier: GPL-2.0-or-later
/* Swings and patches, against blends of whole convolutions in double precision. */
#include "support.h"

#define PLAIN PINNA_ENGINE_NO_DYNAMICS
#define FRAMES 24000

/* A copy of @filter with other random first taps, which are also put in @first. */
static s32 *vary(struct pinna_filter *other, const struct pinna_filter *filter,
		 s32 *first, size_t taps)
{
	s32 *data = blank_filter(other, filter->inputs, filter->taps,
				 filter->block_frames);

	other->frac_bits = filter->frac_bits;
	memcpy(data, filter->data,
	       pinna_filter_values(other, other->taps) * sizeof(s32));
	for (size_t path = 0; path < (size_t)filter->inputs * PINNA_EARS;
	     path++)
		for (size_t i = 0; i < taps; i++)
			data[path * filter->taps + i] = first[path * taps + i] =
				(s32)(uniform() * S32_MAX);
	return data;
}

static double second_weight(const struct pinna_swing *swing, size_t frame)
{
	double steady = swing->period_frames - swing->fade_frames;
	double x = fmax((double)(frame % swing->period_frames) - steady, 0) /
		   swing->fade_frames;

	if (swing->shape == PINNA_SWING_HAMMING)
		x = (0.54 - 0.46 * cos(M_PI * x) - 0.08) / 0.92;
	return frame / swing->period_frames % 2 ? 1 - x : x;
}

static double swing_error_db(u32 taps, struct pinna_swing swing)
{
	struct audio in = noise(2, FRAMES, FRAMES, 0.2), out;
	struct pinna_filter a, b;
	s32 *a_data = random_filter(&a, 2, taps, 64), *b_data;
	size_t first_set = pinna_filter_values(&a, taps);
	double *expected, *second, error;

	a_data = realloc(a_data, 2 * first_set * sizeof(s32));
	a.data = a_data;
	b_data = vary(&b, &a, a_data + first_set, swing.taps);
	expected = reference(&a, &in, 1);
	second = reference(&b, &in, 1);
	for (size_t i = 0; i < FRAMES; i++) {
		double w = second_weight(&swing, i);

		expected[i] = (expected[i] * (1 - w) + second[i] * w) *
			      (1 + ldexp(swing.boost, -28) * w * (1 - w));
	}
	a.swing = swing;
	out = render(&a, NULL, PLAIN, &in);
	error = error_db(&out, 1, 64, expected, 0, FRAMES - 64);
	free(in.samples);
	free(out.samples);
	free(a_data);
	free(b_data);
	free(expected);
	free(second);
	return error;
}

UNIT_TEST(sets_alternate_by_frame_count)
{
	assert_below(swing_error_db(9000,
				    (struct pinna_swing){ .taps = 700,
							  .period_frames = 5001,
							  .fade_frames = 777 }),
		     -130);
	assert_below(swing_error_db(9,
				    (struct pinna_swing){ .taps = 4,
							  .period_frames = 256,
							  .fade_frames = 256 }),
		     -130);
	assert_below(swing_error_db(3000,
				    (struct pinna_swing){ .taps = 3000,
							  .period_frames = 300,
							  .fade_frames = 1 }),
		     -130);
	/* The second set has only the first of the last tier's partitions to itself. */
	assert_below(swing_error_db(14000,
				    (struct pinna_swing){ .taps = 6000,
							  .period_frames = 9000,
							  .fade_frames = 300 }),
		     -130);
	/* The window's flank is a polynomial, good to 0.02%. */
	assert_below(swing_error_db(400,
				    (struct pinna_swing){
					    .taps = 400,
					    .period_frames = 4000,
					    .fade_frames = 1500,
					    .shape = PINNA_SWING_HAMMING,
					    .boost = PINNA_MAX_SWING_BOOST }),
		     -90);
}

static void patch(struct pinna_engine *engine,
		  const struct pinna_filter *filter, const s32 *data, u32 taps)
{
	struct pinna_change *change;

	assert_int_equal(pinna_engine_prepare_patch(
				 engine, filter,
				 &(struct pinna_patch){ taps, data }, &change),
			 0);
	pinna_engine_commit(engine, change);
	pinna_garbage_free(pinna_engine_collect(engine));
}

/* It starts with the block that is coming in, and the tail never notices. */
UNIT_TEST(a_patch_fades_at_once_and_exactly)
{
	struct audio in = noise(2, FRAMES, FRAMES, 0.2),
		     out = silence(PINNA_EARS, FRAMES);
	struct pinna_filter a, b;
	s32 first[2 * PINNA_EARS * 300];
	s32 *a_data = random_filter(&a, 2, 10000, 64),
	    *b_data = vary(&b, &a, first, 300);
	struct pinna_engine *engine = engine_with(&a, NULL, PLAIN);
	double *expected = reference(&a, &in, 0), *new = reference(&b, &in, 0);
	const size_t start = (size_t)200 * 64;

	play(engine, a.slot, &in, &out, 0, start + 10);
	patch(engine, &a, first, 300);
	play(engine, a.slot, &in, &out, start + 10, FRAMES);
	for (size_t i = start; i < FRAMES; i++) {
		double x = fmin((double)(i - start) / 256, 1);

		expected[i] += (new[i] - expected[i]) * x * x * (3 - 2 * x);
	}
	assert_below(error_db(&out, 0, 64, expected, 0, FRAMES - 64), -130);
	pinna_engine_free(engine);
	free(in.samples);
	free(out.samples);
	free(a_data);
	free(b_data);
	free(expected);
	free(new);
}

/* Across tiers, faster than they fade, and while a whole filter still waits. */
UNIT_TEST(the_last_of_many_patches_plays)
{
	struct audio in = noise(2, 40000, 40000, 0.2),
		     out = silence(PINNA_EARS, 40000);
	struct pinna_filter a, b;
	s32 first[2 * PINNA_EARS * 2500], *b_data = NULL;
	s32 *a_data = random_filter(&a, 2, 10000, 64);
	struct pinna_engine *engine = engine_with(&a, NULL, PLAIN);
	double *expected;

	for (size_t at = 0; at < 20000; at += 200) {
		if (at % 3000 == 0)
			load(engine, &a, 0);
		free(b_data);
		b_data = vary(&b, &a, first, 2500);
		patch(engine, &a, first, 2500);
		play(engine, a.slot, &in, &out, at, at + 200);
	}
	play(engine, a.slot, &in, &out, 20000, in.frames);
	expected = reference(&b, &in, 0);
	assert_below(error_db(&out, 0, 64, expected, 36000, in.frames - 64),
		     -130);
	pinna_engine_free(engine);
	free(in.samples);
	free(out.samples);
	free(a_data);
	free(b_data);
	free(expected);
}
