// SPDX-License-Identifier: GPL-2.0-or-later
/* New first taps for a running filter, and a filter that swings by itself. */
#include "guest.h"

#include <kselftest_harness.h>

#define LEVEL (1 << 28)

/* Sends each input to the other ear. */
static const int32_t crossed[2][PINNA_EARS] = { { 0, UNITY }, { UNITY, 0 } };

static struct pinna_update crossing(void)
{
	return (struct pinna_update){ .size = sizeof(struct pinna_update),
				      .taps = 1,
				      .loads = card_status().loads,
				      .data = (uintptr_t)crossed,
				      .data_bytes = sizeof(crossed),
				      .pose = { .yaw_mdeg = 180000 } };
}

static struct frame play_left(void)
{
	snd_pcm_t *player = player_open(2);
	struct frame heard =
		play_steady(player, (const int32_t[]){ LEVEL, 0 }, 2);

	snd_pcm_close(player);
	return heard;
}

TEST(an_update_leaves_the_later_taps_and_outlasts_the_bypass)
{
	struct pinna_load load = filter_stereo(700);
	struct pinna_update update;
	struct frame heard;

	card_reset();
	filter_path(&load, 0, 0)[600] = UNITY / 4;
	filter_load(&load);
	update = crossing();
	MUST(card_ioctl(PINNA_IOCTL_UPDATE, &update));
	for (int round = 0; round < 2; round++) {
		heard = play_left();
		EXPECT_TRUE(sample_near(heard.ear[0], LEVEL / 4) &&
			    sample_near(heard.ear[1], LEVEL));
		MUST(control_set("Virtualizer Playback Switch", 0, 0));
		MUST(control_set("Virtualizer Playback Switch", 1, 0));
	}
	EXPECT_EQ(1U, card_status().updates);
	EXPECT_EQ(180000, card_status().pose.yaw_mdeg);
}

#define EXPECT_REFUSED(err, member, value)                               \
	do {                                                             \
		struct pinna_update bad = crossing();                    \
		bad.member = value;                                      \
		EXPECT_EQ(-(err), card_ioctl(PINNA_IOCTL_UPDATE, &bad)); \
	} while (0)

TEST(a_refused_update_changes_nothing)
{
	card_reset();
	EXPECT_REFUSED(ESTALE, loads, card_status().loads - 1);
	EXPECT_REFUSED(EINVAL, size, 8);
	EXPECT_REFUSED(EINVAL, taps, 0);
	EXPECT_REFUSED(EINVAL, reserved[4], 1);
	EXPECT_REFUSED(E2BIG, taps, 2);
	EXPECT_REFUSED(E2BIG, taps, PINNA_MAX_UPDATE_TAPS + 1);
	EXPECT_REFUSED(EMSGSIZE, data_bytes, 12);
	EXPECT_REFUSED(EMSGSIZE, data_bytes, 1ULL << 40);
	EXPECT_REFUSED(EFAULT, data, 8);
	EXPECT_TRUE(sample_near(play_left().ear[0], LEVEL));
	MUST(card_ioctl(PINNA_IOCTL_UNLOAD, NULL));
	EXPECT_REFUSED(ESTALE, taps, 1);
}

/* Else the switch, which prepares the stored taps anew, would be stuck. */
TEST(an_update_keeps_the_whole_filter_within_its_gain)
{
	struct pinna_load load = filter_stereo(700);

	card_reset();
	load.frac_bits = 16;
	filter_path(&load, 0, 0)[0] = 0;
	filter_path(&load, 0, 0)[600] = (PINNA_MAX_TAP_SUM << 16) - UNITY + 1;
	filter_load(&load);
	for (int on = 0; on < 2; on++) {
		MUST(control_set("Virtualizer Playback Switch", on, 0));
		EXPECT_REFUSED(ERANGE, taps, 1);
	}

	filter_path(&load, 0, 0)[600]--;
	filter_load(&load);
	for (int on = 0; on < 2; on++) {
		struct pinna_update update = crossing();

		MUST(control_set("Virtualizer Playback Switch", on, 0));
		EXPECT_EQ(0, card_ioctl(PINNA_IOCTL_UPDATE, &update));
	}
}

TEST(a_swing_needs_no_program)
{
	const int32_t sets[2][2][PINNA_EARS] = { { { UNITY, 0 }, { 0, UNITY } },
						 { { 0, UNITY },
						   { UNITY, 0 } } };
	struct pinna_load load = filter_new(2, 1);
	snd_pcm_t *player, *recorder;
	struct take take;

	card_reset();
	load.data = (uintptr_t)sets;
	load.data_bytes = sizeof(sets);
	load.swing = (struct pinna_swing){ .taps = 1,
					   .period_frames = 1000,
					   .fade_frames = 1001 };
	EXPECT_EQ(-EINVAL, card_ioctl(PINNA_IOCTL_LOAD, &load));
	load.swing.fade_frames = 1;
	filter_load(&load);
	player = player_open(2);
	recorder = recorder_start();
	player_count(player, 0, 5000);
	player_drain(player);
	take = recorder_finish(recorder, 0);

	/* The count is in the left input, and its negative in the right. */
	ASSERT_EQ(5000, take.end - take.onset);
	for (long i = 0; i < 5000; i++)
		ASSERT_EQ(count_sample(i),
			  take.frames[take.onset + i].ear[i / 1000 % 2]);
}

TEST_HARNESS_MAIN
