// SPDX-License-Identifier: GPL-2.0-or-later
/* Changes during a steady tone lose no frame and make no click. */
#include "guest.h"

#include <math.h>

#include <kselftest_harness.h>

#define TONE_HZ 440
#define TONE_FRAMES (3 * RATE)
#define WINDOW 1024

/* With the tone this low, all bins up to this one are within 1 kHz of it. */
#define LAST_NEAR_BIN ((TONE_HZ + 1000L) * WINDOW / RATE)

static struct frame tone[TONE_FRAMES];

/* Blackman-Harris, whose own leakage is under -92 dB. */
static double window_at(int i)
{
	double x = 2 * M_PI * i / WINDOW;

	return 0.35875 - 0.48829 * cos(x) + 0.14128 * cos(2 * x) -
	       0.01168 * cos(3 * x);
}

/* Of one window: all its energy, less that of the bins near the tone. */
static double far_energy(const struct frame *frames)
{
	static double window[WINDOW], cosine[WINDOW];
	double x[WINDOW], energy = 0;

	for (int i = 0; i < WINDOW; i++) {
		if (!window[i]) {
			window[i] = window_at(i);
			cosine[i] = cos(2 * M_PI * i / WINDOW);
		}
		x[i] = window[i] * frames[i].ear[0];
		energy += x[i] * x[i];
	}
	for (int bin = 0; bin <= LAST_NEAR_BIN; bin++) {
		double re = 0, im = 0;

		for (int i = 0; i < WINDOW; i++) {
			re += x[i] * cosine[bin * i % WINDOW];
			im += x[i] * cosine[(bin * i + WINDOW / 4) % WINDOW];
		}
		energy -= (bin ? 2 : 1) * (re * re + im * im) / WINDOW;
	}
	return energy;
}

/* In the worst window of the tone, against the tone's own energy in one. */
static double worst_click_db(const struct frame *frames)
{
	double worst = 1, reference = 0;

	for (int i = 0; i < WINDOW; i++)
		reference += pow(window_at(i) * tone[i].ear[0], 2);
	for (long at = WINDOW; at + WINDOW < TONE_FRAMES; at += WINDOW / 2)
		worst = fmax(worst, far_energy(frames + at));
	return 10 * log10(worst / reference);
}

/* Frames at which the output is not the input. */
static long frames_changed(const struct frame *frames, long first, long end)
{
	long changed = 0;

	for (long i = first; i < end; i++)
		changed += !sample_near(frames[i].ear[0], tone[i].ear[0]);
	return changed;
}

/* Plays the tone through a filter that passes it, and has @change undone. */
static void check_change(struct __test_metadata *_metadata,
			 void (*change)(bool on))
{
	snd_pcm_t *player = player_open(2), *recorder;
	const struct frame *heard;
	struct take take;
	double click_db;

	for (long i = 0; i < TONE_FRAMES; i++)
		tone[i].ear[0] =
			FULL_SCALE / 4 * cos(2 * M_PI * TONE_HZ * i / RATE);
	card_reset();
	MUST(snd_pcm_mmap_writei(player, tone, TONE_FRAMES));
	recorder = recorder_start();
	MUST(snd_pcm_start(player));
	card_wait_frames(2 * PERIOD);
	change(true);
	card_wait_frames(3 * PERIOD);
	change(false);
	player_drain(player);

	take = recorder_finish(recorder, 0);
	ASSERT_EQ(TONE_FRAMES, take.end - take.onset);
	heard = take.frames + take.onset;
	EXPECT_GT(frames_changed(heard, 0, TONE_FRAMES), PERIOD);
	EXPECT_EQ(0, frames_changed(heard, TONE_FRAMES - PERIOD, TONE_FRAMES));
	click_db = worst_click_db(heard);
	TH_LOG("energy far from the tone: %.1f dB", click_db);
	EXPECT_TRUE(click_db < -80);
}

/* Longer than the one before, and of another phase and level. */
static void change_filter(bool on)
{
	struct pinna_load load = filter_stereo(on ? 5000 : 1);

	if (on) {
		filter_path(&load, 0, 0)[0] = 0;
		filter_path(&load, 0, 0)[37] = -UNITY;
		filter_path(&load, 0, 0)[4999] = UNITY / 2;
	}
	filter_load(&load);
}

TEST(loading_a_filter)
{
	check_change(_metadata, change_filter);
}

static void change_controls(bool on)
{
	MUST(control_set("Virtualizer Playback Switch", !on, 0));
	card_wait_frames(PERIOD);
	control_set_db("Virtual Front Playback Volume", on ? 6 : 0, 0);
	card_wait_frames(PERIOD);
	MUST(control_set("Master Playback Switch", !on, !on));
}

TEST(moving_the_controls)
{
	check_change(_metadata, change_controls);
}

TEST_HARNESS_MAIN
