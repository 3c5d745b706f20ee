// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The engine as the kernel's compiler builds it, with the kernel's allocator and
 * vector sections. The reference is plain convolution in 64-bit integers.
 */
#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include "dsp/engine.h"
#include "dsp/fixed.h"
#include "dsp/limiter.h"

#define RATE 48000
#define INPUTS 2
#define FRAMES 14000

/**
 * struct fixture - what every case starts with
 * @random: seeded
 * @filter: made by make_filter()
 * @in: noise that peaks at -6 dBFS, in 16 bits
 * @out: from play()
 * @kept: an earlier @out
 */
struct fixture {
	struct rnd_state random;
	struct pinna_filter filter;
	__le16 in[FRAMES][INPUTS];
	s32 out[FRAMES][PINNA_EARS];
	s32 kept[FRAMES][PINNA_EARS];
};

static int fixture_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	u32 frame, input;

	if (!f)
		return -ENOMEM;
	prandom_seed_state(&f->random, 1);
	for (frame = 0; frame < FRAMES; frame++)
		for (input = 0; input < INPUTS; input++)
			f->in[frame][input] = cpu_to_le16(
				(s32)prandom_u32_state(&f->random) >> 17);
	test->priv = f;
	return 0;
}

/* Dense noise with a power gain to each ear of about 4^@gain_bits / 6. */
static void make_filter(struct kunit *test, u32 taps, int gain_bits)
{
	struct fixture *f = test->priv;
	u32 count = INPUTS * PINNA_EARS * taps, i;
	s32 *data = kunit_kcalloc(test, count, sizeof(*data), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, data);
	for (i = 0; i < count; i++)
		data[i] = prandom_u32_state(&f->random);
	f->filter = (struct pinna_filter){
		.block_frames = PINNA_DEFAULT_BLOCK,
		.inputs = INPUTS,
		.taps = taps,
		.frac_bits = 32 + fls(taps) / 2 - gain_bits,
		.slot = { PINNA_SLOT_FL, PINNA_SLOT_FR },
		.data = data,
	};
}

static void load(struct kunit *test, struct pinna_engine *engine)
{
	struct fixture *f = test->priv;
	struct pinna_change *change;

	KUNIT_ASSERT_EQ(
		test, pinna_engine_prepare(engine, &f->filter, 0, &change), 0);
	pinna_engine_commit(engine, change);
	pinna_garbage_free(pinna_engine_collect(engine));
}

static struct pinna_engine *start(struct kunit *test, const char *isa)
{
	struct pinna_engine *engine =
		pinna_engine_create(RATE, pinna_isa_find(isa), 0);

	KUNIT_ASSERT_NOT_NULL(test, engine);
	load(test, engine);
	return engine;
}

/* In calls of random sizes. */
static void play(struct fixture *f, struct pinna_engine *engine, u32 from,
		 u32 to)
{
	while (from < to) {
		u32 frames =
			1 + prandom_u32_state(&f->random) % PINNA_CHUNK_FRAMES;

		frames = min(frames, to - from);
		pinna_engine_mix(engine, f->filter.slot, INPUTS,
				 PINNA_FORMAT_S16, f->in[from], 0, frames);
		pinna_engine_run(engine, f->out[from], frames);
		from += frames;
	}
}

static void render(struct kunit *test, const char *isa)
{
	struct pinna_engine *engine = start(test, isa);

	play(test->priv, engine, 0, FRAMES);
	pinna_engine_free(engine);
}

/* Q31. */
static s64 reference(const struct fixture *f, u32 frame, u32 ear)
{
	u32 input, tap;
	s64 sum = 0;

	for (input = 0; input < INPUTS; input++) {
		const s32 *path = pinna_filter_path(&f->filter, input, ear);

		for (tap = 0; tap < f->filter.taps && tap <= frame; tap++)
			sum += (s64)path[tap] *
			       (s16)le16_to_cpu(f->in[frame - tap][input]);
	}
	return sum >> (f->filter.frac_bits + 15 - 31);
}

/* Spot checks from @frame on: each within -120 dBFS. */
static void expect_reference(struct kunit *test, u32 frame)
{
	const u32 latency_frames = 128;
	struct fixture *f = test->priv;
	u32 ear;

	for (; frame + latency_frames < FRAMES; frame += 211)
		for (ear = 0; ear < PINNA_EARS; ear++)
			KUNIT_EXPECT_LT(
				test,
				abs(f->out[frame + latency_frames][ear] -
				    reference(f, frame, ear)),
				2147);
}

/* Direct form, the first tier alone, and every tier. */
static const u32 lengths[] = { 7, 500, 9000 };

static void convolution_is_exact(struct kunit *test)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		make_filter(test, lengths[i], 0);
		render(test, NULL);
		expect_reference(test, 0);
	}
}

static void instruction_sets_agree(struct kunit *test)
{
	struct fixture *f = test->priv;
	u32 i;

	if (pinna_isa_find(NULL) == pinna_isa_find("c"))
		kunit_skip(test, "this CPU has no vector path");
	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		make_filter(test, lengths[i], 0);
		render(test, "c");
		memcpy(f->kept, f->out, sizeof(f->kept));
		render(test, NULL);
		KUNIT_EXPECT_EQ(test, memcmp(f->kept, f->out, sizeof(f->kept)),
				0);
	}
}

/* The second filter needs a branch of its own, and the third shares that. */
static void the_last_filter_loaded_plays(struct kunit *test)
{
	struct pinna_engine *engine;

	make_filter(test, 100, 0);
	engine = start(test, NULL);
	play(test->priv, engine, 0, 1000);
	make_filter(test, 2000, 0);
	load(test, engine);
	play(test->priv, engine, 1000, 5000);
	make_filter(test, 1500, 0);
	load(test, engine);
	play(test->priv, engine, 5000, FRAMES);
	KUNIT_EXPECT_TRUE(test, pinna_engine_has_garbage(engine));
	pinna_engine_free(engine);
	expect_reference(test, 7000);
}

static void no_gain_passes_the_ceiling(struct kunit *test)
{
	struct fixture *f = test->priv;
	u32 frame, ear;
	u64 peak = 0;

	make_filter(test, 500, 8);
	render(test, NULL);
	for (frame = 0; frame < FRAMES; frame++)
		for (ear = 0; ear < PINNA_EARS; ear++)
			peak = max(peak, pinna_magnitude(f->out[frame][ear]));
	KUNIT_EXPECT_LE(test, peak, PINNA_CEILING);
	KUNIT_EXPECT_GT(test, peak, PINNA_CEILING / 10 * 9);
}

#define EXPECT_REFUSED(member, value, err)                            \
	do {                                                          \
		struct pinna_filter bad = f->filter;                  \
		bad.member = value;                                   \
		KUNIT_EXPECT_EQ(test, pinna_filter_check(&bad), err); \
	} while (0)

static void bad_filters_are_refused(struct kunit *test)
{
	struct fixture *f = test->priv;

	make_filter(test, 100, 0);
	KUNIT_EXPECT_EQ(test, pinna_filter_check(&f->filter), 0);
	EXPECT_REFUSED(inputs, 0, -EINVAL);
	EXPECT_REFUSED(inputs, PINNA_MAX_INPUTS + 1, -E2BIG);
	EXPECT_REFUSED(taps, PINNA_MAX_TAPS + 1, -E2BIG);
	EXPECT_REFUSED(block_frames, 96, -EINVAL);
	EXPECT_REFUSED(block_frames, 2 * PINNA_MAX_BLOCK, -EINVAL);
	EXPECT_REFUSED(frac_bits, PINNA_MAX_FRAC_BITS + 1, -ERANGE);
	EXPECT_REFUSED(frac_bits, PINNA_MIN_FRAC_BITS, -ERANGE);
	EXPECT_REFUSED(slot[1], PINNA_SLOT_FL, -EINVAL);
	EXPECT_REFUSED(slot[1], PINNA_SLOT_SPEAKERS, -EINVAL);
}

static struct kunit_case engine_cases[] = {
	KUNIT_CASE(convolution_is_exact),
	KUNIT_CASE(instruction_sets_agree),
	KUNIT_CASE(the_last_filter_loaded_plays),
	KUNIT_CASE(no_gain_passes_the_ceiling),
	KUNIT_CASE(bad_filters_are_refused),
	{}
};

static struct kunit_suite engine_suite = {
	.name = "pinna-engine",
	.init = fixture_init,
	.test_cases = engine_cases,
};

kunit_test_suite(engine_suite);

MODULE_DESCRIPTION("KUnit tests of the Pinna engine");
MODULE_LICENSE("GPL");
