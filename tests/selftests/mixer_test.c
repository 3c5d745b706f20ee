// SPDX-License-Identifier: GPL-2.0-or-later
/* Channel maps and mixer controls, judged by what comes out. */
#include "guest.h"

#include <math.h>

#include <sys/ioctl.h>

#include <kselftest_harness.h>

#define STEP (1 << 24)

/* The left ear hears each slot at its own gain: (1 + slot) / 16. */
static void load_telltale(void)
{
	struct pinna_load load = filter_new(PINNA_SLOT_SPEAKERS, 1);

	card_reset();
	for (int slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		filter_path(&load, slot, 0)[0] = (1 + slot) * (UNITY / 16);
	filter_load(&load);
}

/*
 * Whether the channels play in these slots at these gains. Their values are
 * powers of three, so that any mix-up changes the sum.
 */
static bool plays_in(snd_pcm_t *pcm, int channels, const int *slots,
		     const double *gains_db)
{
	double expected = 0;
	int32_t values[12];
	long heard;

	for (int i = 0; i < channels; i++) {
		double gain = gains_db ? pow(10, gains_db[i] / 20) : 1;

		values[i] = i ? 3 * values[i - 1] :
				1 << (channels > 8 ? 11 : 17);
		expected += gain * values[i] * (1 + slots[i]) / 16;
	}
	heard = play_steady(pcm, values, channels).ear[0];
	return sample_near(heard, lround(expected));
}

static int set_map(snd_pcm_t *pcm, const char *text)
{
	snd_pcm_chmap_t *map = snd_pcm_chmap_parse_string(text);
	int err = snd_pcm_set_chmap(pcm, map);

	free(map);
	return err;
}

static const char *get_map(snd_pcm_t *pcm)
{
	snd_pcm_chmap_t *map;
	static char text[64];

	MUST(snd_pcm_prepare(pcm));
	map = snd_pcm_get_chmap(pcm);
	MUST(snd_pcm_chmap_print(map, sizeof(text), text));
	free(map);
	return text;
}

#define SLOTS(...) ((const int[]){ __VA_ARGS__ })

/* The slots by their short names; NA has a gain of (1 + slot) / 16 too. */
enum {
	NA = -1,
	FL,
	FR,
	FC,
	LFE,
	BL,
	BR,
	SL,
	SR,
	BC,
	TFL,
	TFR,
	TBL,
	TBR
};

TEST(default_maps_are_in_alsa_order)
{
	static const int slots[][12] = {
		{ FC },
		{ FL, FR },
		{ FL, FR, FC },
		{ FL, FR, SL, SR },
		{ FL, FR, SL, SR, FC },
		{ FL, FR, SL, SR, FC, LFE },
		{ FL, FR, SL, SR, FC, LFE, BC },
		{ FL, FR, BL, BR, FC, LFE, SL, SR },
		{ FL, FR, BL, BR, FC, LFE, SL, SR, BC },
		{ FL, FR, SL, SR, FC, LFE, TFL, TFR, TBL, TBR },
		{ FL, FR, BL, BR, FC, SL, SR, TFL, TFR, TBL, TBR },
		{ FL, FR, BL, BR, FC, LFE, SL, SR, TFL, TFR, TBL, TBR },
	};

	load_telltale();
	for (int channels = 1; channels <= 12; channels++) {
		snd_pcm_t *pcm = player_open(channels);

		EXPECT_TRUE(plays_in(pcm, channels, slots[channels - 1], NULL));
		snd_pcm_close(pcm);
	}
}

TEST(maps_take_any_order_until_close)
{
	snd_pcm_t *pcm, *other;

	load_telltale();
	pcm = player_open(6);
	other = player_open(6);
	MUST(set_map(other, "SR NA LFE FL SL FC"));
	EXPECT_TRUE(plays_in(other, 6, SLOTS(SR, NA, LFE, FL, SL, FC), NULL));
	EXPECT_STREQ("SR NA LFE FL SL FC", get_map(other));
	EXPECT_STREQ("FL FR RL RR FC LFE", get_map(pcm));
	snd_pcm_close(other);
	EXPECT_STREQ("FL FR RL RR FC LFE", get_map(player_open(6)));
}

TEST(bad_maps_are_refused)
{
	snd_pcm_t *pcm = player_open(2);

	EXPECT_EQ(-EINVAL, set_map(pcm, "FL FL"));
	EXPECT_EQ(-EINVAL, set_map(pcm, "FL TFC"));
	EXPECT_STREQ("FL FR", get_map(pcm));
}

TEST(maps_are_listed_as_variable)
{
	snd_pcm_chmap_query_t **maps = snd_pcm_query_chmaps(player_open(2));

	ASSERT_NE(NULL, maps);
	for (unsigned int i = 0; i < 12; i++) {
		ASSERT_NE(NULL, maps[i]);
		EXPECT_EQ(SND_CHMAP_TYPE_VAR, maps[i]->type);
		EXPECT_EQ(i + 1, maps[i]->map.channels);
	}
	EXPECT_EQ(NULL, maps[12]);
}

TEST(each_speaker_has_its_own_volume)
{
	load_telltale();
	control_set_db("Virtual Front Playback Volume", 12, 6);
	control_set_db("Virtual Rear Playback Volume", 3, -3);
	control_set_db("Virtual Center Playback Volume", -6, 0);
	control_set_db("Virtual LFE Playback Volume", -9, 0);
	control_set_db("Virtual Side Playback Volume", -12, -20);
	control_set_db("Virtual Rear Center Playback Volume", -1, 0);
	EXPECT_TRUE(plays_in(player_open(8), 8,
			     SLOTS(FL, FR, BL, BR, FC, LFE, SL, SR),
			     (double[]){ 12, 6, 3, -3, -6, -9, -12, -20 }));
	EXPECT_TRUE(plays_in(player_open(7), 7,
			     SLOTS(FL, FR, SL, SR, FC, LFE, BC),
			     (double[]){ 12, 6, -12, -20, -6, -9, -1 }));
}

TEST(the_heights_have_their_volumes)
{
	snd_pcm_t *pcm = player_open(4);

	load_telltale();
	control_set_db("Virtual Height Playback Volume", 6, 3);
	control_set_db("Virtual Rear Height Playback Volume", -3, -6);
	MUST(set_map(pcm, "TFL TFR TRL TRR"));
	EXPECT_TRUE(plays_in(pcm, 4, SLOTS(TFL, TFR, TBL, TBR),
			     (double[]){ 6, 3, -3, -6 }));
}

/* Here the gain of an input is (1 + its row) / 16. */
TEST(only_stereo_streams_take_the_stereo_inputs)
{
	struct pinna_load load = filter_new(5, 1);
	snd_pcm_t *pcm = player_open(2);

	card_reset();
	load.slot[3] = PINNA_SLOT_STEREO_L;
	load.slot[4] = PINNA_SLOT_STEREO_R;
	for (int row = 0; row < 5; row++)
		filter_path(&load, row, 0)[0] = (1 + row) * (UNITY / 16);
	filter_load(&load);
	control_set_db("Virtual Front Playback Volume", 6, -6);
	EXPECT_TRUE(plays_in(pcm, 2, SLOTS(3, 4), (double[]){ 6, -6 }));
	EXPECT_TRUE(plays_in(player_open(3), 3, SLOTS(FL, FR, FC),
			     (double[]){ 6, -6, 0 }));
	MUST(snd_pcm_prepare(pcm));
	MUST(set_map(pcm, "FR FL"));
	EXPECT_TRUE(plays_in(pcm, 2, SLOTS(4, 3), (double[]){ -6, 6 }));
	MUST(snd_pcm_prepare(pcm));
	MUST(set_map(pcm, "FL FC"));
	EXPECT_TRUE(plays_in(pcm, 2, SLOTS(FL, FC), (double[]){ 6, 0 }));
}

/* Bursts of noise as AC-3 has them, beside a program that plays a steady value. */
TEST(a_bitstream_is_kept_silent_and_others_play_on)
{
	static const int32_t values[] = { STEP, STEP };
	static int32_t bursts[RING][2];
	snd_pcm_t *pcm = player_open(2), *other = player_open(2), *recorder;
	struct take take;

	card_reset();
	for (long i = 100; i < RING; i++)
		for (int side = 0; side < 2 && (i - 100) % 1536 < 900; side++)
			bursts[i][side] =
				(int32_t)(((i - 100) % 1536 ?
						   (uint32_t)random() :
					   side ? 0x4e1fU :
						  0xf872U)
					  << 16);
	recorder = recorder_start();
	MUST(snd_pcm_mmap_writei(pcm, bursts, RING / 4));
	player_drain(pcm);
	take = recorder_finish(recorder, 0);
	EXPECT_EQ(take.count, take.onset);

	MUST(snd_pcm_prepare(pcm));
	MUST(snd_pcm_mmap_writei(pcm, bursts, RING));
	if (snd_pcm_state(pcm) != SND_PCM_STATE_RUNNING)
		MUST(snd_pcm_start(pcm));
	card_wait_flag(PINNA_STATUS_BITSTREAM, true);
	EXPECT_TRUE(sample_near(play_steady(other, values, 2).ear[0], STEP));
	MUST(snd_pcm_drop(pcm));
	EXPECT_TRUE(sample_near(play_steady(pcm, values, 2).ear[0], STEP));
}

TEST(master_sets_and_mutes_each_ear)
{
	static const int32_t values[] = { 32 * STEP, 32 * STEP };
	snd_pcm_t *pcm = player_open(2);
	struct frame heard;

	card_reset();
	control_set_db("Master Playback Volume", -20, -40);
	heard = play_steady(pcm, values, 2);
	EXPECT_TRUE(sample_near(heard.ear[0], values[0] / 10));
	EXPECT_TRUE(sample_near(heard.ear[1], values[1] / 100));

	MUST(control_set("Master Playback Switch", 0, 1));
	heard = play_steady(pcm, values, 2);
	EXPECT_EQ(0, heard.ear[0]);
	EXPECT_TRUE(sample_near(heard.ear[1], values[1] / 100));
	EXPECT_EQ(-EINVAL, control_set("Master Playback Volume", 0, 181));
}

TEST(a_program_that_takes_the_volume_leaves_the_balance_and_gives_it_back)
{
	static const int32_t values[] = { 32 * STEP, 32 * STEP };
	struct pinna_attach attach = { .size = sizeof(attach), .flags = 4 };
	snd_pcm_t *pcm = player_open(2);
	int hwdep = card_hwdep(O_RDWR);
	struct frame heard;

	card_reset();
	control_set_db("Master Playback Volume", -20, -40);
	EXPECT_EQ(-1, ioctl(hwdep, PINNA_IOCTL_ATTACH, &attach));
	attach.flags = PINNA_ATTACH_TAKES_VOLUME;
	MUST(ioctl(hwdep, PINNA_IOCTL_ATTACH, &attach));
	heard = play_steady(pcm, values, 2);
	EXPECT_TRUE(sample_near(heard.ear[0], values[0]));
	EXPECT_TRUE(sample_near(heard.ear[1], values[1] / 10));

	close(hwdep);
	heard = play_steady(pcm, values, 2);
	EXPECT_TRUE(sample_near(heard.ear[0], values[0] / 10));
}

TEST(a_program_can_have_the_front_pair_alone)
{
	static const int32_t values[] = { STEP, 0, STEP, STEP, STEP, STEP };
	struct pinna_attach attach = { .size = sizeof(attach),
				       .flags = PINNA_ATTACH_FRONT_ONLY };
	snd_pcm_t *pcm = player_open(6);
	int hwdep = card_hwdep(O_RDWR);
	struct frame heard;

	card_reset();
	MUST(ioctl(hwdep, PINNA_IOCTL_ATTACH, &attach));
	heard = play_steady(pcm, values, 6);
	EXPECT_TRUE(sample_near(heard.ear[0], STEP));
	EXPECT_TRUE(sample_near(heard.ear[1], 0));

	close(hwdep);
	EXPECT_GT(play_steady(pcm, values, 6).ear[1], STEP);
}

TEST(downmix_plays_when_switched_off_or_unloaded)
{
	static const int32_t left[] = { STEP, 0 };
	struct pinna_load crossed = filter_new(2, 1);
	snd_pcm_t *pcm = player_open(2);
	struct frame bypassed;

	card_reset();
	MUST(control_set("Virtualizer Playback Switch", 0, 0));
	filter_path(&crossed, 0, 1)[0] = UNITY;
	filter_load(&crossed);
	EXPECT_EQ(PINNA_STATUS_LOADED | PINNA_STATUS_DRC_ON,
		  card_status().flags);
	bypassed = play_steady(pcm, left, 2);
	EXPECT_GT(bypassed.ear[0], STEP / 4);
	EXPECT_EQ(0, bypassed.ear[1]);

	MUST(control_set("Virtualizer Playback Switch", 1, 0));
	EXPECT_TRUE(sample_near(STEP, play_steady(pcm, left, 2).ear[1]));

	MUST(card_ioctl(PINNA_IOCTL_UNLOAD, NULL));
	EXPECT_EQ(PINNA_STATUS_SURROUND | PINNA_STATUS_DRC_ON,
		  card_status().flags);
	EXPECT_EQ(bypassed.ear[0], play_steady(pcm, left, 2).ear[0]);
}

TEST_HARNESS_MAIN
