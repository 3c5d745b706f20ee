// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The direct route. The card called Second plays into QEMU's HDA card, or into
 * the first Pinna card, as hardware that takes any format and can be recorded.
 */
#include "guest.h"

#include <sys/ioctl.h>

#include <kselftest_harness.h>

#define HDA "hw:Intel"
#define BUFFER (4 * PERIOD)

static snd_pcm_t *hardware_open(const char *name, snd_pcm_format_t format,
				int channels)
{
	snd_pcm_t *pcm;

	MUST(snd_pcm_open(&pcm, name, SND_PCM_STREAM_PLAYBACK,
			  SND_PCM_NONBLOCK));
	MUST(hardware_configure(pcm, format, channels, RATE, BUFFER));
	return pcm;
}

static snd_pcm_t *start_counting(long frames)
{
	snd_pcm_t *player = player_open(2);

	player_count(player, 0, frames);
	MUST(snd_pcm_start(player));
	return player;
}

FIXTURE(route){};

FIXTURE_SETUP(route)
{
	card_reset();
	card_select("Second");
	card_reset();
}

FIXTURE_TEARDOWN(route)
{
	card_select("Second");
	card_ioctl(PINNA_IOCTL_UNROUTE, NULL);
}

TEST_F(route, only_another_cards_playback_pcm_is_taken)
{
	snd_pcm_t *hda = hardware_open(HDA, SND_PCM_FORMAT_S16_LE, 2), *other;
	struct pinna_route bad = { .size = sizeof(bad),
				   .fd = hardware_fd(hda),
				   .reserved = { 1 } };
	int pipe_fds[2];

	MUST(route_to(hardware_fd(hda)));
	MUST(pipe(pipe_fds));
	EXPECT_EQ(-EINVAL, card_ioctl(PINNA_IOCTL_ROUTE, &bad));
	EXPECT_EQ(-EBADF, route_to(-1));
	EXPECT_EQ(-EBADF, route_to(open("/dev/snd/pcmC0D0p", O_PATH)));
	EXPECT_EQ(-ENOTTY, route_to(pipe_fds[1]));
	EXPECT_EQ(-ENOTTY, route_to(open("/dev/null", O_RDWR)));
	EXPECT_EQ(-ENOTTY, route_to(open("/dev/snd/controlC0", O_RDWR)));
	EXPECT_EQ(-ENOTTY, route_to(card_hwdep(O_RDWR)));
	EXPECT_EQ(-ELOOP, route_to(hardware_fd(hardware_open(
				  "hw:Second", SND_PCM_FORMAT_S16_LE, 2))));
	EXPECT_EQ(-EINVAL, route_to(hardware_fd(hardware_open(
				   "hw:Pinna", SND_PCM_FORMAT_S16_LE, 1))));
	MUST(snd_pcm_open(&other, "hw:Pinna", SND_PCM_STREAM_CAPTURE, 0));
	EXPECT_EQ(-ENOTTY, route_to(hardware_fd(other)));
	MUST(snd_pcm_open(&other, "hw:Pinna", SND_PCM_STREAM_PLAYBACK, 0));
	EXPECT_EQ(-EBADFD, route_to(hardware_fd(other)));

	EXPECT_TRUE(card_status().flags & PINNA_STATUS_ROUTED);
	EXPECT_EQ(0U, card_status().route.card);
	MUST(card_ioctl(PINNA_IOCTL_UNROUTE, NULL));
	MUST(hardware_configure(hda, SND_PCM_FORMAT_S16_LE, 2, 44100, BUFFER));
	EXPECT_EQ(-ESTALE, route_to(hardware_fd(hda)));
}

TEST_F(route, a_loop_of_cards_and_a_new_rate_are_refused)
{
	struct pinna_rate rate = { .size = sizeof(rate), .rate = 44100 };

	MUST(route_to(hardware_fd(
		hardware_open("hw:Pinna", SND_PCM_FORMAT_S32_LE, 2))));
	EXPECT_EQ(-EBUSY, card_ioctl(PINNA_IOCTL_SET_RATE, &rate));
	card_select("Pinna");
	EXPECT_EQ(-ELOOP, route_to(hardware_fd(hardware_open(
				  "hw:Second", SND_PCM_FORMAT_S32_LE, 2))));
}

/* Every frame arrives, and only in the first two channels. */
TEST_F(route, converts_to_the_hardwares_format)
{
	static const struct {
		snd_pcm_format_t format;
		int channels;
	} cases[] = { { SND_PCM_FORMAT_S32_LE, 8 },
		      { SND_PCM_FORMAT_S24_LE, 2 },
		      { SND_PCM_FORMAT_S24_3LE, 6 } };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snd_pcm_t *sink = hardware_open("hw:Pinna", cases[i].format,
						cases[i].channels);
		snd_pcm_t *recorder, *player;
		struct take take;

		card_select("Pinna");
		recorder = recorder_start();
		card_select("Second");
		MUST(route_to(hardware_fd(sink)));
		player = start_counting(3 * PERIOD);
		player_drain(player);
		snd_pcm_close(player);
		card_select("Pinna");
		take = recorder_finish(recorder, BUFFER + 2 * PERIOD);
		EXPECT_EQ(3 * PERIOD, take_counts(&take, take.onset, 0));
		EXPECT_EQ(3 * PERIOD, take.end - take.onset);
		EXPECT_EQ(-take.frames[take.end - 1].ear[0],
			  take.frames[take.end - 1].ear[1]);
		card_select("Second");
	}
}

TEST_F(route, the_hardware_is_the_clock_and_idles_in_silence)
{
	snd_pcm_t *sink = hardware_open("hw:Pinna", SND_PCM_FORMAT_S32_LE, 2),
		  *player;
	snd_pcm_sframes_t delay;
	long start, played;

	MUST(route_to(hardware_fd(sink)));
	MUST(control_set("Capture Pitch 1000000", 1010000, 0));
	EXPECT_NE(SND_PCM_STATE_RUNNING, snd_pcm_state(sink));
	start = card_status().frames;
	player = start_counting(RATE);
	card_wait_frames(PERIOD);
	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(sink));

	/* The delay has the hardware's buffer in it. */
	MUST(snd_pcm_delay(player, &delay));
	EXPECT_GT(delay - (RING - MUST(snd_pcm_avail(player))), BUFFER / 4);

	player_drain(player);
	card_wait_flag(PINNA_STATUS_ROUTE_RUNNING, false);
	EXPECT_EQ(SND_PCM_STATE_SETUP, snd_pcm_state(sink));
	EXPECT_EQ(0U, card_status().route.xruns);

	/* It ran on until the last frame was heard, and now stands still. */
	played = card_status().frames - start;
	usleep(100000);
	EXPECT_EQ(start + played, (long)card_status().frames);
	EXPECT_GT(played, RATE + BUFFER);
}

TEST_F(route, a_stopped_or_paused_sink_is_started_again)
{
	snd_pcm_t *sink = hardware_open("hw:Pinna", SND_PCM_FORMAT_S32_LE, 2),
		  *player;

	MUST(route_to(hardware_fd(sink)));
	player = start_counting(RING);
	card_wait_frames(PERIOD);
	MUST(snd_pcm_drop(sink));
	card_wait_frames(2 * PERIOD);
	MUST(snd_pcm_pause(sink, 1));
	card_wait_frames(2 * PERIOD);
	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(sink));
	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(player));
	EXPECT_EQ(2U, card_status().route.xruns);
}

TEST_F(route, outlives_its_descriptor_but_not_a_new_set_up)
{
	snd_pcm_t *hda = hardware_open(HDA, SND_PCM_FORMAT_S16_LE, 2), *player;
	int fd = hardware_fd(hda);

	MUST(route_to(fd));
	while (hardware_configure(hda, SND_PCM_FORMAT_S16_LE, 2, RATE,
				  BUFFER / 2))
		usleep(1000);
	player = start_counting(RING);
	card_wait_flag(PINNA_STATUS_ROUTED, false);
	EXPECT_EQ(EBADFD, (int)card_status().route.error);
	card_wait_frames(PERIOD);

	MUST(route_to(fd));
	close(fd);
	card_wait_frames(2 * PERIOD);
	EXPECT_TRUE(card_status().flags & PINNA_STATUS_ROUTE_RUNNING);
	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(player));
}

static void meddle(snd_pcm_t *pcm, int how)
{
	static const int32_t silence[PERIOD * 8];

	switch (how) {
	case 0:
		snd_pcm_drop(pcm);
		snd_pcm_hw_free(pcm);
		break;
	case 1:
	case 2:
		snd_pcm_drop(pcm);
		hardware_configure(pcm,
				   rand() % 2 ? SND_PCM_FORMAT_S16_LE :
						SND_PCM_FORMAT_S32_LE,
				   how == 1 ? 2 : 8, RATE,
				   PERIOD >> rand() % 4);
		break;
	case 3:
		snd_pcm_prepare(pcm);
		break;
	case 4:
		snd_pcm_pause(pcm, rand() % 2);
		break;
	case 5:
		snd_pcm_rewind(pcm, rand() % PERIOD);
		break;
	case 6:
		snd_pcm_writei(pcm, silence, PERIOD);
		break;
	default:
		route_to(hardware_fd(pcm));
	}
}

/* The VM fails the run if the kernel has anything to say about this. */
TEST_F(route, meddling_harms_no_stream)
{
	snd_pcm_t *sinks[] = { hardware_open(HDA, SND_PCM_FORMAT_S16_LE, 2),
			       hardware_open("hw:Pinna", SND_PCM_FORMAT_S16_LE,
					     2) };
	snd_pcm_t *player = player_open(2);

	srand(1);
	player_never_stop(player);
	MUST(snd_pcm_start(player));
	for (int i = 0; i < 400; i++) {
		meddle(sinks[i / 200], rand() % 10);
		usleep(rand() % 3000);
	}
	card_wait_frames(PERIOD);
	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(player));
}

TEST_F(route, sound_returns_after_a_suspend_with_no_backlog)
{
	snd_pcm_t *hda = hardware_open(HDA, SND_PCM_FORMAT_S16_LE, 2), *player;
	snd_pcm_sframes_t delay;

	MUST(route_to(hardware_fd(hda)));
	player = start_counting(RING);
	card_wait_frames(PERIOD);
	machine_suspend();
	MUST(snd_pcm_resume(player));
	card_wait_frames(2 * PERIOD);

	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(hda));
	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(player));
	MUST(snd_pcm_delay(player, &delay));
	EXPECT_LT(delay - (RING - MUST(snd_pcm_avail(player))),
		  BUFFER + 2 * PERIOD);
}

TEST_HARNESS_MAIN
