// SPDX-License-Identifier: GPL-2.0-or-later
/* Suspending and unbinding in the middle of a stream. */
#include "guest.h"

#include <sys/ioctl.h>
#include <sys/wait.h>

#include <kselftest_harness.h>

#define DRIVER "/sys/bus/platform/drivers/snd_pinna/"
#define DEVICE "snd_pinna.0"

TEST(suspend_loses_nothing_and_leaves_no_backlog)
{
	snd_pcm_t *player, *recorder;
	long frames, before, at;
	struct take take;

	card_reset();
	player = player_open(2);
	recorder = recorder_start();
	player_count(player, 0, 3 * RATE);
	MUST(snd_pcm_start(player));
	card_wait_frames(2 * PERIOD);
	machine_suspend();

	ASSERT_EQ(SND_PCM_STATE_SUSPENDED, snd_pcm_state(player));
	frames = card_status().frames;
	usleep(200000);
	EXPECT_EQ(frames, (long)card_status().frames);
	MUST(snd_pcm_resume(recorder));
	MUST(snd_pcm_resume(player));
	player_drain(player);

	/* What was inside the engine when the streams stopped is forgotten. */
	take = recorder_finish(recorder, 0);
	before = take_counts(&take, take.onset, 0) +
		 card_status().latency_frames;
	at = take.end - (3 * RATE - before);
	EXPECT_EQ(3 * RATE - before, take_counts(&take, at, before));
}

TEST(unbind_ends_the_streams_and_bind_brings_a_card)
{
	struct pinna_status status = { .size = sizeof(status) };
	snd_pcm_t *player, *recorder;
	int hwdep, exit_status;
	pid_t child;
	int go[2];

	/* Forked first: an unbind waits until nobody has the card open. */
	MUST(pipe(go));
	child = MUST(fork());
	if (!child) {
		close(go[1]);
		_exit(read(go[0], &go[1], 1) ||
		      sysfs_write(DRIVER "unbind", DEVICE));
	}
	card_reset();
	hwdep = card_hwdep(O_RDWR);
	player = player_open(2);
	recorder = recorder_start();
	player_count(player, 0, RING);
	MUST(snd_pcm_start(player));
	card_wait_frames(PERIOD);
	close(go[1]);

	pcm_wait_state(player, SND_PCM_STATE_DISCONNECTED);
	EXPECT_TRUE(ioctl(hwdep, PINNA_IOCTL_STATUS, &status) &&
		    errno == ENODEV);
	snd_pcm_close(player);
	snd_pcm_close(recorder);
	close(hwdep);
	MUST(waitpid(child, &exit_status, 0));
	ASSERT_EQ(0, exit_status);

	MUST(sysfs_write(DRIVER "bind", DEVICE));
	EXPECT_TRUE(card_plays_every_frame());
}

TEST_HARNESS_MAIN
