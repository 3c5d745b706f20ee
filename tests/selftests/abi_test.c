// SPDX-License-Identifier: GPL-2.0-or-later
/* The ioctls keep the promises of include/pinna.h. */
#include "guest.h"

#include <sys/ioctl.h>
#include <sys/mman.h>

#include <kselftest_harness.h>

/* A filter that would be heard at once: it is silent. */
#define EXPECT_REFUSED(err, change)                                     \
	do {                                                            \
		struct pinna_load load = filter_new(2, 64);             \
                                                                        \
		change;                                                 \
		EXPECT_EQ(-(err), card_ioctl(PINNA_IOCTL_LOAD, &load)); \
	} while (0)

static void make_too_loud(struct pinna_load *load)
{
	load->frac_bits = PINNA_MIN_FRAC_BITS;
	filter_path(load, 0, 0)[0] = INT32_MIN;
}

static void make_too_large(struct pinna_load *load)
{
	*load = filter_new(PINNA_SLOT_SPEAKERS, 1);
	load->taps = PINNA_MAX_TAPS;
	load->data_bytes *= PINNA_MAX_TAPS;
}

/* An address with only 16 readable bytes after it. */
static uintptr_t almost_unreadable(void)
{
	size_t page = getpagesize();
	char *pages = mmap(NULL, 2 * page, PROT_READ,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	MUST(mprotect(pages + page, page, PROT_NONE));
	return (uintptr_t)(pages + page - 16);
}

TEST(refused_uploads_leave_the_filter_playing)
{
	snd_pcm_t *player, *recorder;
	struct take take;
	uint64_t loads;

	card_reset();
	loads = card_status().loads;
	player = player_open(2);
	recorder = recorder_start();
	player_count(player, 0, RATE);
	MUST(snd_pcm_start(player));

	EXPECT_REFUSED(EINVAL, load.size -= 4);
	EXPECT_REFUSED(E2BIG, load.size = 1 << 20);
	EXPECT_REFUSED(EPROTO, load.version++);
	EXPECT_REFUSED(EINVAL, load.flags = 1);
	EXPECT_REFUSED(ESTALE, load.rate = 44100);
	EXPECT_REFUSED(EINVAL, load.block_frames = 48);
	EXPECT_REFUSED(EINVAL, load.block_frames = 2 * PINNA_MAX_BLOCK);
	EXPECT_REFUSED(EINVAL, load.inputs = 0);
	EXPECT_REFUSED(E2BIG, load.inputs = PINNA_MAX_INPUTS + 1);
	EXPECT_REFUSED(EINVAL, load.taps = 0);
	EXPECT_REFUSED(E2BIG, load.taps = PINNA_MAX_TAPS + 1);
	EXPECT_REFUSED(E2BIG, make_too_large(&load));
	EXPECT_REFUSED(ERANGE, load.frac_bits = PINNA_MAX_FRAC_BITS + 1);
	EXPECT_REFUSED(ERANGE, make_too_loud(&load));
	EXPECT_REFUSED(EMSGSIZE, load.data_bytes -= 4);
	EXPECT_REFUSED(EFAULT, load.data = 0);
	EXPECT_REFUSED(EFAULT, load.data = almost_unreadable());
	EXPECT_REFUSED(EINVAL, load.slot[1] = load.slot[0]);
	EXPECT_REFUSED(EINVAL, load.slot[1] = PINNA_SLOT_END);
	EXPECT_REFUSED(EINVAL, load.slot[2] = PINNA_SLOT_FC);
	EXPECT_REFUSED(EINVAL, memset(load.name, 'x', sizeof(load.name)));
	EXPECT_REFUSED(EINVAL, load.reserved[7] = 1);
	EXPECT_EQ(-EFAULT, card_ioctl(PINNA_IOCTL_LOAD, NULL));

	pcm_wait_state(player, SND_PCM_STATE_XRUN);
	take = recorder_finish(recorder, 0);
	EXPECT_EQ(RATE, take_counts(&take, take.onset, 0));
	EXPECT_EQ(loads, card_status().loads);
}

TEST(longer_structure_is_taken_if_the_rest_is_zero)
{
	struct {
		struct pinna_load load;
		uint64_t later;
	} grown = { filter_stereo(1), 0 };

	grown.load.size = sizeof(grown);
	EXPECT_EQ(0, card_ioctl(PINNA_IOCTL_LOAD, &grown));
	grown.later = 1;
	EXPECT_EQ(-E2BIG, card_ioctl(PINNA_IOCTL_LOAD, &grown));
}

TEST(status_describes_the_filter_and_streams)
{
	struct pinna_load load = filter_new(3, 700);
	struct pinna_status status;
	snd_pcm_t *player;

	card_reset();
	load.block_frames = 256;
	load.cookie = 0x0123456789abcdef;
	strcpy(load.name, "Three");
	filter_load(&load);
	player = player_open(2);
	player_never_stop(player);
	MUST(snd_pcm_start(player));
	recorder_start();
	card_wait_frames(RATE / 2);

	status = card_status();
	EXPECT_EQ(PINNA_STATUS_LOADED | PINNA_STATUS_SURROUND |
			  PINNA_STATUS_CAPTURING | PINNA_STATUS_DRC_ON,
		  status.flags);
	EXPECT_EQ(RATE, (long)status.rate);
	EXPECT_EQ(256U, status.block_frames);
	EXPECT_EQ(3U, status.inputs);
	EXPECT_EQ(700U, status.taps);
	EXPECT_EQ(1U, status.streams);
	EXPECT_GT(status.load_ppm, 0U);
	EXPECT_GE(status.peak_load_ppm, status.load_ppm);
	EXPECT_EQ(1U << 30, status.limiter_gain);
	EXPECT_EQ(load.cookie, status.cookie);
	EXPECT_EQ(0, memcmp(load.slot, status.slot, sizeof(load.slot)));
	EXPECT_STREQ("Three", status.name);
	EXPECT_STREQ(PINNA_RELEASE, status.release);
}

TEST(status_fills_no_more_than_either_side_knows)
{
	struct pinna_status status[2] = { { .size = 8, .flags = 77 } };

	ASSERT_EQ(0, card_ioctl(PINNA_IOCTL_STATUS, status));
	EXPECT_EQ(PINNA_ABI_VERSION, (int)status->version);
	EXPECT_EQ(77U, status->flags);
	status->size = sizeof(status);
	ASSERT_EQ(0, card_ioctl(PINNA_IOCTL_STATUS, status));
	EXPECT_EQ(sizeof(*status), status->size);
	status->size = 4;
	EXPECT_EQ(-EINVAL, card_ioctl(PINNA_IOCTL_STATUS, status));
	EXPECT_EQ(-EFAULT, card_ioctl(PINNA_IOCTL_STATUS, NULL));
	EXPECT_EQ(-ENOTTY, card_ioctl(_IO('H', 0xbf), NULL));
}

TEST(readers_change_nothing)
{
	struct pinna_rate rate = { .size = sizeof(rate), .rate = 96000 };
	struct pinna_status status = { .size = sizeof(status) };
	struct pinna_load load = filter_stereo(1);
	int fd = card_hwdep(O_RDONLY);

	EXPECT_EQ(0, ioctl(fd, PINNA_IOCTL_STATUS, &status));
	EXPECT_TRUE(ioctl(fd, PINNA_IOCTL_LOAD, &load) && errno == EBADF);
	EXPECT_TRUE(ioctl(fd, PINNA_IOCTL_UNLOAD) && errno == EBADF);
	EXPECT_TRUE(ioctl(fd, PINNA_IOCTL_SET_RATE, &rate) && errno == EBADF);
}

static int set_rate(uint32_t hz)
{
	struct pinna_rate rate = { .size = sizeof(rate), .rate = hz };

	return card_ioctl(PINNA_IOCTL_SET_RATE, &rate);
}

static unsigned int pcm_rate(snd_pcm_t *pcm)
{
	snd_pcm_hw_params_t *hw;
	unsigned int rate;

	snd_pcm_hw_params_alloca(&hw);
	MUST(snd_pcm_hw_params_any(pcm, hw));
	MUST(snd_pcm_hw_params_get_rate(hw, &rate, NULL));
	return rate;
}

TEST(rate_change_unloads_and_keeps_the_levels)
{
	static const int32_t values[] = { 1 << 28, 1 << 28 };
	struct pinna_load load = filter_stereo(1);
	snd_pcm_t *player;

	card_reset();
	control_set_db("Master Playback Volume", -20, 0);
	player = player_open(2);
	EXPECT_EQ(-EBUSY, set_rate(96000));
	EXPECT_EQ(0, set_rate(RATE));
	EXPECT_TRUE(card_status().flags & PINNA_STATUS_LOADED);
	snd_pcm_close(player);

	EXPECT_EQ(-EINVAL, set_rate(32000));
	EXPECT_EQ(-EINVAL, set_rate(48001));
	ASSERT_EQ(0, set_rate(44100));
	EXPECT_FALSE(card_status().flags & PINNA_STATUS_LOADED);
	EXPECT_EQ(-ESTALE, card_ioctl(PINNA_IOCTL_LOAD, &load));
	load.rate = 44100;
	filter_load(&load);
	player = player_open(2);
	EXPECT_EQ(44100U, pcm_rate(player));
	EXPECT_TRUE(sample_near(values[0] / 10,
				play_steady(player, values, 2).ear[0]));
	snd_pcm_close(player);
	card_reset();
}

TEST_HARNESS_MAIN
