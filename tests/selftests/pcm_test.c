// SPDX-License-Identifier: GPL-2.0-or-later
/* The PCMs behave as on hardware, and play each written frame exactly once. */
#include "guest.h"

#include <kselftest_harness.h>

/* Not a multiple of any period or block. */
#define FRAMES 10007L

FIXTURE(pcm)
{
	snd_pcm_t *player;
	snd_pcm_t *recorder;
	long xruns;
};

FIXTURE_SETUP(pcm)
{
	card_reset();
	self->xruns = card_status().xruns;
	self->player = player_open(2);
	self->recorder = recorder_start();
}

FIXTURE_TEARDOWN(pcm)
{
}

/* The recording holds the count from 0 to @frames, and nothing else. */
#define EXPECT_ONLY_COUNT(frames)                                           \
	do {                                                                \
		struct take take = recorder_finish(self->recorder, PERIOD); \
                                                                            \
		EXPECT_EQ(frames, take_counts(&take, take.onset, 0));       \
		EXPECT_EQ(frames, take.end - take.onset);                   \
	} while (0)

#define EXPECT_XRUNS(n) EXPECT_EQ(n, (long)card_status().xruns - self->xruns)

TEST_F(pcm, drain_plays_to_the_last_frame)
{
	player_count(self->player, 0, FRAMES);
	player_drain(self->player);
	EXPECT_ONLY_COUNT(FRAMES);
	EXPECT_XRUNS(0);
}

TEST_F(pcm, tail_rings_out_after_close)
{
	struct pinna_load echo = filter_stereo(9001);
	struct take take;

	filter_path(&echo, 0, 0)[9000] = UNITY;
	filter_load(&echo);
	player_count(self->player, 0, 500);
	player_drain(self->player);
	snd_pcm_close(self->player);
	take = recorder_finish(self->recorder, 9000);
	EXPECT_EQ(500, take_counts(&take, take.onset + 9000, 0));
}

TEST_F(pcm, underrun_stops_and_is_counted)
{
	player_count(self->player, 0, FRAMES);
	MUST(snd_pcm_start(self->player));
	pcm_wait_state(self->player, SND_PCM_STATE_XRUN);
	EXPECT_ONLY_COUNT(FRAMES);
	EXPECT_XRUNS(1);
}

/* It dies with most of its ring unplayed, and the next program gets that subdevice. */
TEST_F(pcm, killed_program_leaves_nothing_behind)
{
	struct take take;
	pid_t child;

	snd_pcm_close(self->player);
	child = MUST(fork());
	if (!child) {
		self->player = player_open(2);
		player_never_stop(self->player);
		player_count(self->player, 0, RING);
		MUST(snd_pcm_start(self->player));
		while (MUST(snd_pcm_avail(self->player)) < FRAMES)
			usleep(10000);
		raise(SIGKILL);
	}
	MUST(waitpid(child, NULL, 0));
	self->player = player_open(2);
	player_never_stop(self->player);
	MUST(snd_pcm_start(self->player));

	take = recorder_finish(self->recorder, FRAMES);
	EXPECT_GE(take.end - take.onset, FRAMES - 2L * PINNA_DEFAULT_BLOCK);
	EXPECT_EQ(take.end - take.onset, take_counts(&take, take.onset, 0));
	EXPECT_GE(take.count - take.end, FRAMES / 2);
}

TEST_F(pcm, overrun_stops_and_is_counted)
{
	snd_pcm_close(self->recorder);
	self->recorder = pcm_open(SND_PCM_STREAM_CAPTURE, 2, 500, 1000);
	MUST(snd_pcm_start(self->recorder));
	pcm_wait_state(self->recorder, SND_PCM_STATE_XRUN);
	EXPECT_XRUNS(1);
}

TEST_F(pcm, rewound_frames_are_replaced)
{
	player_count(self->player, 0, RATE + FRAMES);
	player_count(self->player, 77, FRAMES);
	MUST(snd_pcm_start(self->player));
	ASSERT_EQ(2 * FRAMES, snd_pcm_rewind(self->player, 2 * FRAMES));
	player_count(self->player, RATE, 1000);
	player_drain(self->player);
	EXPECT_ONLY_COUNT(RATE + 1000);
}

TEST_F(pcm, stream_that_never_stops_plays_nothing_rewound)
{
	player_never_stop(self->player);
	player_count(self->player, 0, 2 * FRAMES);
	ASSERT_EQ(FRAMES, snd_pcm_rewind(self->player, FRAMES));
	MUST(snd_pcm_start(self->player));
	card_wait_frames(3 * FRAMES);
	EXPECT_ONLY_COUNT(FRAMES);
	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(self->player));
	EXPECT_XRUNS(1);
}

/* As dmix does: write into the ring, and never tell the driver. */
TEST_F(pcm, free_running_ring_plays_once)
{
	snd_pcm_t *pcm = pcm_open(SND_PCM_STREAM_PLAYBACK, 2, 500, 2000);
	snd_pcm_uframes_t offset, frames = 2000;
	const snd_pcm_channel_area_t *areas;

	player_never_stop(pcm);
	MUST(snd_pcm_mmap_begin(pcm, &areas, &offset, &frames));
	for (long i = 0; i < 2000; i++)
		((struct frame *)areas->addr)[i].ear[0] = count_sample(i);
	MUST(snd_pcm_start(pcm));
	card_wait_frames(FRAMES);
	EXPECT_ONLY_COUNT(2000);
	EXPECT_XRUNS(0);
}

TEST_F(pcm, pause_loses_and_repeats_nothing)
{
	long held, before, at;
	struct take take;

	player_count(self->player, 0, RATE);
	MUST(snd_pcm_start(self->player));
	while (MUST(snd_pcm_avail(self->player)) == RING - RATE)
		usleep(10000);
	MUST(snd_pcm_pause(self->player, 1));
	held = snd_pcm_avail(self->player);
	card_wait_frames(FRAMES);
	EXPECT_EQ(held, snd_pcm_avail(self->player));
	MUST(snd_pcm_pause(self->player, 0));
	player_drain(self->player);

	take = recorder_finish(self->recorder, 0);
	before = take_counts(&take, take.onset, 0);
	at = take.end - (RATE - before);
	EXPECT_GT(at - take.onset - before, FRAMES / 2);
	EXPECT_EQ(RATE - before, take_counts(&take, at, before));
}

TEST_F(pcm, reset_while_paused_starts_clean)
{
	struct take take;

	player_count(self->player, 500, RATE);
	MUST(snd_pcm_start(self->player));
	card_wait_frames(FRAMES);
	MUST(snd_pcm_pause(self->player, 1));
	MUST(snd_pcm_reset(self->player));
	player_count(self->player, 0, FRAMES);
	MUST(snd_pcm_pause(self->player, 0));
	player_drain(self->player);
	take = recorder_finish(self->recorder, 0);
	EXPECT_EQ(FRAMES, take_counts(&take, take.end - FRAMES, 0));
}

TEST_F(pcm, eight_streams_are_summed_and_a_ninth_refused)
{
	snd_pcm_t *pcm;
	struct take take;

	player_count(self->player, 0, 2000);
	for (int i = 1; i < 8; i++) {
		pcm = pcm_open(SND_PCM_STREAM_PLAYBACK, 2, 1000L + i,
			       4000 + 4L * i);
		player_count(pcm, 0, 2000);
		MUST(snd_pcm_link(self->player, pcm));
	}
	EXPECT_EQ(-EBUSY,
		  snd_pcm_open(&pcm, "hw:Pinna", SND_PCM_STREAM_PLAYBACK,
			       SND_PCM_NONBLOCK));
	MUST(snd_pcm_start(self->player));
	pcm_wait_state(self->player, SND_PCM_STATE_XRUN);
	take = recorder_finish(self->recorder, 0);
	EXPECT_TRUE(sample_near(8L * count_sample(1000),
				take.frames[take.onset + 1000].ear[0]));
}

TEST_F(pcm, full_scale_on_eight_channels_never_clips)
{
	static int32_t loud[FRAMES][8];
	struct pinna_load sum = filter_new(8, 1);
	long limited = card_status().limited_frames;
	snd_pcm_t *pcm = player_open(8);
	long wrong = 0, peak = 0;
	struct take take;

	for (int channel = 0; channel < 8; channel++) {
		filter_path(&sum, channel, 0)[0] = UNITY;
		for (long i = 0; i < FRAMES; i++)
			loud[i][channel] = i / 100 % 2 ? INT32_MIN : INT32_MAX;
	}
	filter_load(&sum);
	MUST(snd_pcm_mmap_writei(pcm, loud, FRAMES));
	player_drain(pcm);

	take = recorder_finish(self->recorder, 0);
	ASSERT_EQ(FRAMES, take.end - take.onset);
	for (long i = 0; i < FRAMES; i++) {
		long sample = take.frames[take.onset + i].ear[0];

		wrong += (sample < 0) != (loud[i][0] < 0);
		peak = labs(sample) > peak ? labs(sample) : peak;
	}
	EXPECT_EQ(0, wrong);
	EXPECT_LT(peak, INT32_MAX);
	EXPECT_GT(peak, INT32_MAX / 2);
	EXPECT_GE((long)card_status().limited_frames - limited, FRAMES);
}

TEST_HARNESS_MAIN
