// SPDX-License-Identifier: GPL-2.0-or-later
/* The bridge's watch for its own sound, with and without a simulated loop. */
#include <stdio.h>

#include "bridge/feedback_guard.h"
#include "../unit.h"

#define RATE 48000
#define LATENCY 2880
#define RING 65536

/* A server moves the stream back to the card in the middle of play. */
#define CLOSES_AT RATE

typedef double source_fn(u32 frame);

struct outcome {
	double caught_s;
	double growth_db;
	double changed_s;
	double inverted_s;
};

static double noise(u32 frame)
{
	u32 hash = (frame + 1) * 0x9e3779b9;

	hash = (hash ^ hash >> 16) * 0x85ebca6b;
	hash = (hash ^ hash >> 13) * 0xc2b2ae35;
	return 0.01 * (s32)(hash ^ hash >> 16) / S32_MAX;
}

static double tone(u32 frame)
{
	return 0.01 * sin(2 * M_PI * 440 * frame / RATE);
}

/* A gliding, buzzing voice with some breath in it. */
static double voice(u32 frame)
{
	double s = (double)frame / RATE;
	double cycles = 140 * s + 3 * sin(4.1 * s) + sin(9.7 * s);

	return 0.02 * (cycles - floor(cycles) - 0.5) + 0.1 * noise(frame);
}

/* A sampler's loop, exact to the bit. */
static double sampled(u32 frame)
{
	return noise(frame % (RATE / 4));
}

static struct outcome play(source_fn *source, double gain, u32 delay,
			   u32 seconds)
{
	struct feedback_guard *guard __free(feedback_guard) =
		feedback_guard_new(RATE, LATENCY);
	struct outcome outcome = { 0 };
	static double sent[RING];
	double before = 0, after = 0;

	memset(sent, 0, sizeof(sent));
	for (u32 n = 0; n < seconds * RATE && !outcome.caught_s; n++) {
		/* As a head does, this smears and colours; its highest gain is 1. */
		double back = 0.6 * sent[(n - delay) % RING] +
			      0.25 * sent[(n - delay - 13) % RING] -
			      0.15 * sent[(n - delay - 41) % RING];
		double in = source(n) + (n > CLOSES_AT ? gain * back : 0);
		s32 sample = (s32)(clamp_t(double, in, -1, 1) * S32_MAX);
		s32 frame[] = { sample, sample };

		if (feedback_guard_pass(guard, frame, 1))
			outcome.caught_s = (double)(n - CLOSES_AT) / RATE;
		outcome.changed_s += (frame[0] != sample) / (double)RATE;
		outcome.inverted_s +=
			((s64)frame[0] * sample < 0) / (double)RATE;
		sent[n % RING] = (double)frame[0] / S32_MAX;
		after = fmax(after, fabs(sent[n % RING]));
		if (n == CLOSES_AT)
			before = after;
	}
	outcome.growth_db = 20 * log10(after / before);
	return outcome;
}

static void expect_catch(source_fn *source, double gain, double most_db)
{
	static const u32 delays[] = { 3701, 9000, 20003 };

	for (size_t i = 0; i < ARRAY_SIZE(delays); i++) {
		struct outcome got = play(source, gain, delays[i], 12);

		printf("delay %u, gain %+.1f: caught in %.1f s, %+.1f dB\n",
		       delays[i], gain, got.caught_s, got.growth_db);
		assert_true(got.caught_s > 0);
		assert_true(got.growth_db < most_db);
	}
}

UNIT_TEST(catches_a_loop_before_it_howls)
{
	static const double gains[] = { 1, -1.4, 2 };

	for (size_t i = 0; i < ARRAY_SIZE(gains); i++) {
		expect_catch(noise, gains[i], 20);
		expect_catch(voice, gains[i], 20);
	}
}

/* The music's own repeat is the better match, until the loop has outgrown it. */
UNIT_TEST(catches_a_growing_loop_behind_music_that_repeats)
{
	expect_catch(sampled, -1.4, 30);
	expect_catch(sampled, 2, 30);
}

UNIT_TEST(leaves_other_sound_alone)
{
	source_fn *const sources[] = { noise, tone, voice };

	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		struct outcome got = play(sources[i], 0, 0, 20);

		printf("source %zu: %.2f s changed\n", i, got.changed_s);
		assert_near(got.caught_s, 0, 0);
		assert_near(got.changed_s, 0, 0);
	}
}

UNIT_TEST(acquits_music_that_repeats)
{
	struct outcome got = play(sampled, 0, 0, 60);

	printf("%.2f s inverted\n", got.inverted_s);
	assert_near(got.caught_s, 0, 0);
	assert_true(got.inverted_s > 0 && got.inverted_s < 1);
}
