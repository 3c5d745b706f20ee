// SPDX-License-Identifier: GPL-2.0-or-later
/* A program as the card's clock, and the card's announcements. */
#include "guest.h"

#include <sys/ioctl.h>

#include <kselftest_harness.h>

#define LATENCY 128
#define STALL (RATE / 5)
#define MOST PINNA_MAX_STEP_FRAMES

static struct frame in[MOST], out[MOST];

static int attach(int hwdep, uint32_t delay_frames)
{
	struct pinna_attach request = { .size = sizeof(request),
					.delay_frames = delay_frames };

	return ioctl(hwdep, PINNA_IOCTL_ATTACH, &request) ? -errno : 0;
}

static int open_attached(void)
{
	int hwdep;

	card_reset();
	hwdep = card_hwdep(O_RDWR);
	MUST(attach(hwdep, 0));
	return hwdep;
}

static struct pinna_step stereo(long frames)
{
	return (struct pinna_step){
		.size = sizeof(struct pinna_step),
		.rate = RATE,
		.frames = frames,
		.channels = PINNA_EARS,
		.in = (uintptr_t)in,
		.out = (uintptr_t)out,
		.slot = { PINNA_SLOT_FL, PINNA_SLOT_FR },
	};
}

static int step(int hwdep, struct pinna_step request)
{
	return ioctl(hwdep, PINNA_IOCTL_STEP, &request) ? -errno : 0;
}

/* How many of the frames in @out are not the count, from @first on and after the latency. */
static long wrong_frames(long first, long frames)
{
	long wrong = 0;

	for (long i = 0; i < frames; i++)
		wrong +=
			!sample_near(out[i].ear[0],
				     first + i < LATENCY ?
					     0 :
					     count_sample(first + i - LATENCY));
	return wrong;
}

/* Returns the faults, or -1 if they follow a pause for which the card drops its caller. */
static long step_through(int hwdep)
{
	static const long lengths[] = { 64, 1, 2048, 941, 256, MOST, 64 };
	long first = 0, wrong = 0, earlier = now_frames();

	MUST(attach(hwdep, 0));
	for (size_t n = 0; n < ARRAY_SIZE(lengths); first += lengths[n++]) {
		long start = now_frames();

		for (long i = 0; i < lengths[n]; i++)
			in[i].ear[0] = count_sample(first + i) / 16;
		MUST(step(hwdep, stereo(lengths[n])));
		wrong += wrong_frames(first, lengths[n]);
		wrong += card_status().streams != 1;
		if (wrong)
			return now_frames() - earlier < STALL ? wrong : -1;
		earlier = start;
	}
	return 0;
}

TEST(steps_of_any_length_are_late_by_the_engine_alone)
{
	int hwdep = open_attached();
	long wrong = -1;

	for (int tries = 0; tries < 5 && wrong < 0; tries++)
		wrong = step_through(hwdep);
	EXPECT_EQ(0, wrong);
	MUST(attach(hwdep, 0));
	EXPECT_EQ(PINNA_STATUS_ATTACHED,
		  card_status().flags &
			  (PINNA_STATUS_ATTACHED | PINNA_STATUS_STEPPED));
}

TEST(a_stream_waits_for_the_caller_and_moves_with_its_steps)
{
	int hwdep = open_attached();
	snd_pcm_t *player = player_open(2);
	long start = card_status().frames;

	player_count(player, 0, RING);
	MUST(snd_pcm_start(player));
	usleep(50000);
	ASSERT_EQ(0, step(hwdep, stereo(PERIOD)));
	EXPECT_EQ(0, wrong_frames(0, PERIOD));
	EXPECT_EQ(start + PERIOD, card_status().frames);
}

/* ALSA gives a drain little longer than the buffer lasts, which here is a tenth of the wait. */
TEST(a_drain_outlasts_the_wait_for_a_caller)
{
	int hwdep = open_attached();
	snd_pcm_t *player =
		pcm_open(SND_PCM_STREAM_PLAYBACK, 2, PERIOD / 2, PERIOD);
	long start = card_status().frames;

	player_count(player, 0, PERIOD);
	EXPECT_EQ(0, snd_pcm_drain(player));
	EXPECT_LE(start + PERIOD, card_status().frames);
	close(hwdep);
}

TEST(the_timer_takes_over_from_a_caller_that_sleeps_stalls_or_goes)
{
	int hwdep = open_attached();
	snd_pcm_t *player = player_open(2);

	player_never_stop(player);
	MUST(snd_pcm_start(player));
	card_wait_frames(PERIOD);
	ASSERT_EQ(0, step(hwdep, stereo(64)));
	card_wait_frames(PERIOD);
	EXPECT_FALSE(card_status().flags & PINNA_STATUS_STEPPED);
	ASSERT_EQ(0, step(hwdep, stereo(64)));
	close(hwdep);
	card_wait_frames(PERIOD);
	EXPECT_FALSE(card_status().flags & PINNA_STATUS_ATTACHED);
}

TEST(players_are_told_of_the_delay_behind_the_card)
{
	int hwdep = open_attached();
	snd_pcm_t *player = player_open(2);

	MUST(attach(hwdep, 9600));
	MUST(snd_pcm_reset(player));
	player_count(player, 0, PERIOD);
	EXPECT_EQ(PERIOD + LATENCY + 9600, pcm_delay(player));
	close(hwdep);
	EXPECT_EQ(0, card_status().delay_frames);
}

TEST(bad_requests_are_refused)
{
	int hwdep = open_attached(), other = card_hwdep(O_RDWR);
	struct pinna_step request;

#define REFUSED(err, change) \
	(request = stereo(64), request.change, step(hwdep, request) == -(err))
	EXPECT_TRUE(REFUSED(EINVAL, frames = 0));
	EXPECT_TRUE(REFUSED(E2BIG, frames = MOST + 1));
	EXPECT_TRUE(REFUSED(E2BIG, channels = PINNA_MAX_STEP_CHANNELS + 1));
	EXPECT_TRUE(REFUSED(EINVAL, slot[1] = PINNA_SLOT_SPEAKERS));
	EXPECT_TRUE(REFUSED(EINVAL, slot[2] = PINNA_SLOT_FC));
	EXPECT_TRUE(REFUSED(EINVAL, reserved[2] = 1));
	EXPECT_TRUE(REFUSED(ESTALE, rate = 44100));
	EXPECT_TRUE(REFUSED(ERANGE, delay_frames = PINNA_MAX_DELAY_FRAMES + 1));
	EXPECT_TRUE(REFUSED(EFAULT, in = 1));
	EXPECT_TRUE(REFUSED(EFAULT, out = 1));
	EXPECT_EQ(-EBUSY, attach(other, 0));
	EXPECT_EQ(-EBADFD, step(other, stereo(64)));
	EXPECT_EQ(-EBADF, attach(card_hwdep(O_RDONLY), 0));
}

static bool is_announced(snd_ctl_t *ctl)
{
	snd_ctl_event_t *event;
	bool found = false;

	snd_ctl_event_alloca(&event);
	snd_ctl_wait(ctl, 10000);
	while (snd_ctl_read(ctl, event) > 0)
		found |= !strcmp(snd_ctl_event_elem_get_name(event),
				 PINNA_CHANGES_CONTROL);
	return found;
}

TEST(streams_and_filters_are_announced)
{
	struct pinna_load load = filter_stereo(16);
	snd_pcm_t *player;
	snd_ctl_t *ctl;

	card_reset();
	player = player_open(2);
	player_never_stop(player);
	MUST(snd_ctl_open(&ctl, card_device(), SND_CTL_NONBLOCK));
	MUST(snd_ctl_subscribe_events(ctl, 1));
	filter_load(&load);
	EXPECT_TRUE(is_announced(ctl));
	MUST(snd_pcm_start(player));
	EXPECT_TRUE(is_announced(ctl));
	MUST(snd_pcm_drop(player));
	EXPECT_TRUE(is_announced(ctl));
}

TEST(a_bitstream_in_a_step_is_kept_silent)
{
	int hwdep = open_attached();
	long heard = 0;

	for (long i = 0; i < MOST; i++)
		in[i] = (struct frame){ { i < 10 ? 0 : 1 << 26, 0 } };
	in[10] = (struct frame){ { (int16_t)0xf872 * 4096, 0x4e1f * 4096 } };
	MUST(step(hwdep, stereo(MOST)));
	for (long i = 0; i < MOST; i++)
		heard += out[i].ear[0] != 0;
	EXPECT_EQ(0, heard);
	in[10] = in[11];
	for (int i = 0; i < 3; i++)
		MUST(step(hwdep, stereo(MOST)));
	EXPECT_NE(0, out[MOST - 1].ear[0]);
}

TEST_HARNESS_MAIN
