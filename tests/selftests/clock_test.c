// SPDX-License-Identifier: GPL-2.0-or-later
/* Delay, pitch and idling. A slow machine makes these slow, never wrong. */
#include "guest.h"

#include <time.h>

#include <kselftest_harness.h>

#define PITCH "Capture Pitch 1000000"

/* How often the card's thread has gone to sleep. */
static long thread_sleeps(void)
{
	static const char key[] = "\nvoluntary_ctxt_switches:";
	char path[32], text[4096] = "";
	int fd;

	snprintf(path, sizeof(path), "/proc/%d/status", card_thread());
	fd = MUST(open(path, O_RDONLY));
	MUST(read(fd, text, sizeof(text) - 1));
	close(fd);
	return strtol(strstr(text, key) + strlen(key), NULL, 10);
}

TEST(delay_includes_the_measured_latency)
{
	snd_pcm_t *player, *recorder;
	struct take take;
	long latency;

	card_reset();
	latency = card_status().latency_frames;
	player = player_open(2);
	recorder = pcm_open(SND_PCM_STREAM_CAPTURE, 2, PERIOD, RING);
	player_count(player, 0, RING);
	EXPECT_EQ(RING + latency, pcm_delay(player));

	MUST(snd_pcm_link(player, recorder));
	MUST(snd_pcm_start(player));
	MUST(snd_pcm_unlink(recorder));
	take = recorder_finish(recorder, 0);
	EXPECT_EQ(latency, take.onset);
	EXPECT_LE(latency, 128);
}

TEST(delay_falls_between_wakes)
{
	long latency, last, between = 0;
	snd_pcm_t *player;

	card_reset();
	latency = card_status().latency_frames;
	player = player_open(2);
	player_count(player, 0, RING);
	last = pcm_delay(player);
	MUST(snd_pcm_start(player));
	while (last > RING - RATE / 2) {
		long delay = pcm_delay(player);
		long queued = RING - MUST(snd_pcm_avail(player));

		/* One frame is for rounding. */
		ASSERT_LE(delay, last + 1);
		between += delay < queued + latency;
		last = delay;
		usleep(3000);
	}
	EXPECT_GT(between, 0);
}

/* Frames that have been played by now, going by the delay. */
static long played(snd_pcm_t *player)
{
	return RING + card_status().latency_frames - pcm_delay(player);
}

/* Plays at @pitch, and returns the time just before the start. */
static long start_at_pitch(snd_pcm_t *player, long pitch)
{
	long start;

	player_count(player, 0, RING);
	MUST(control_set(PITCH, pitch, 0));
	start = now_frames();
	MUST(snd_pcm_start(player));
	return start;
}

TEST(low_pitch_slows_the_clock)
{
	snd_pcm_t *player;
	long start, frames;

	card_reset();
	player = player_open(2);
	start = start_at_pitch(player, 990000);
	card_wait_frames(RATE);
	frames = played(player);
	/* Since the last wake, the delay has counted at the nominal rate. */
	EXPECT_LE(frames, (now_frames() - start) * 99 / 100 + PERIOD / 100 + 2);
}

TEST(high_pitch_outruns_the_time)
{
	snd_pcm_t *player;
	long start, frames, origin;

	card_reset();
	player = player_open(2);
	start = start_at_pitch(player, 1010000);
	/* A slow start can cost more time than the pitch gains in a whole ring. */
	card_wait_frames(PERIOD);
	origin = now_frames();
	origin -= played(player);
	/* If it never does, the player runs dry and fails the test. */
	do {
		usleep(10000);
		frames = played(player);
	} while (frames < now_frames() - origin + 200);
	EXPECT_LE(frames, (now_frames() - start) * 101 / 100 + 2);
}

/* With CONFIG_SND_CTL_INPUT_VALIDATION, ALSA refuses these before we see them. */
TEST(pitch_stays_in_range)
{
	long expected;

	card_reset();
	expected = control_set(PITCH, 1, 0) ? 1000000 : 990000;
	EXPECT_EQ(expected, control_get(PITCH));
	expected = control_set(PITCH, 2000000, 0) ? 1000000 : 1010000;
	EXPECT_EQ(expected, control_get(PITCH));
	card_reset();
}

/* Capture alone, since the engine's work would add naps in a slow guest. */
TEST(one_wake_for_each_period)
{
	const long period = RATE / 10, periods = 10;
	long sleeps, frames;
	snd_pcm_t *recorder;

	card_reset();
	recorder = pcm_open(SND_PCM_STREAM_CAPTURE, 2, period,
			    4 * periods * period);
	MUST(snd_pcm_start(recorder));
	frames = card_status().frames;
	sleeps = thread_sleeps();
	usleep(100000 * periods);
	sleeps = thread_sleeps() - sleeps;
	frames = card_status().frames - frames;
	EXPECT_GT(sleeps, 0);
	EXPECT_LE(sleeps, frames / period + 4);
	snd_pcm_close(recorder);
}

TEST(idle_card_never_wakes)
{
	long sleeps, frames;
	snd_pcm_t *player;

	card_reset();
	player = player_open(2);
	player_count(player, 0, PERIOD);
	player_drain(player);
	/* Let the thread finish its last round. */
	do {
		sleeps = thread_sleeps();
		usleep(100000);
	} while (sleeps != thread_sleeps());

	frames = card_status().frames;
	usleep(500000);
	EXPECT_EQ(sleeps, thread_sleeps());
	EXPECT_EQ(frames, (long)card_status().frames);
	EXPECT_EQ(0U, card_status().load_ppm);
}

TEST_HARNESS_MAIN
