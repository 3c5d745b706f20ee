// SPDX-License-Identifier: GPL-2.0-or-later
/* The direct route into tests/vm/modules/quirky.c, which acts as real drivers do. */
#include "guest.h"

#include <sys/ioctl.h>

#include <kselftest_harness.h>

#define BUFFER (20 * RATE / 1000)
#define BURST (18 * RATE / 1000)
#define PLAYED_FRAMES (30 * RATE)

/* A frame's number is in two digits to this base, one in each ear. */
#define BASE 1024
#define DIGIT_STEP (1 << 18)

#define HABIT(name) "/sys/module/quirky/parameters/" name

static long habit_count(const char *path)
{
	int fd = MUST(open(path, O_RDONLY));
	char text[16] = "";

	MUST(read(fd, text, sizeof(text) - 1));
	close(fd);
	return strtol(text, NULL, 10);
}

static bool has_flag(unsigned int flag)
{
	return card_status().flags & flag;
}

/* Returns early if the route is given up. */
static void wait_for_starts(long starts)
{
	while (habit_count(HABIT("starts")) < starts &&
	       has_flag(PINNA_STATUS_ROUTED))
		usleep(10000);
}

/* Plays a ring full of numbered frames. */
static snd_pcm_t *start_numbering(void)
{
	struct frame *data = calloc(RING, sizeof(*data));
	snd_pcm_t *player = player_open(2);

	for (long i = 0; i < RING; i++) {
		data[i].ear[0] = (1 + i % BASE) * DIGIT_STEP;
		data[i].ear[1] = (1 + i / BASE) * DIGIT_STEP;
	}
	MUST(snd_pcm_mmap_writei(player, data, RING));
	free(data);
	MUST(snd_pcm_start(player));
	return player;
}

static long digit(int32_t sample)
{
	return ((long)sample + DIGIT_STEP / 2) / DIGIT_STEP - 1;
}

/* Negative for silence. */
static long number_of(struct frame frame)
{
	return digit(frame.ear[1]) * BASE + digit(frame.ear[0]);
}

static long played_frames(long from, struct frame **frames)
{
	static struct frame played[PLAYED_FRAMES];
	int fd = MUST(open("/proc/asound/Quirky/played", O_RDONLY));
	long bytes = MUST(read(fd, played, sizeof(played)));

	close(fd);
	if (frames)
		*frames = played + from;
	return bytes / (long)sizeof(*played) - from;
}

/**
 * struct heard - what the hardware has played since some frame
 * @silence: frames of it, before the first sound
 * @first: the number of that sound's first frame
 * @in_order: how many frames it has, up to any that is out of place
 * @rest: frames after those
 */
struct heard {
	long silence;
	long first;
	long in_order;
	long rest;
};

/* Lets the hardware play some buffers first, unless the route is given up. */
static struct heard listen_from(long from)
{
	struct heard heard = {};
	struct frame *at, *end;
	long count;

	while ((count = played_frames(from, &at)) < 8 * BUFFER &&
	       has_flag(PINNA_STATUS_ROUTED))
		usleep(10000);
	end = at + count;
	for (; at < end && !at->ear[0] && !at->ear[1]; at++)
		heard.silence++;
	while (at < end && sample_near(at->ear[0], 0) &&
	       sample_near(at->ear[1], 0))
		at++;
	heard.first = at < end ? number_of(*at) : -1;
	for (; at < end && number_of(*at) == heard.first + heard.in_order; at++)
		heard.in_order++;
	heard.rest = end - at;
	return heard;
}

/* No frame before this one is still to come out of the card. */
static long frames_gone(snd_pcm_t *player)
{
	return MUST(snd_pcm_avail(player)) - card_status().latency_frames;
}

/* After a wait come silence and then the present, with nothing from before. */
static void expect_recovery(struct __test_metadata *_metadata,
			    snd_pcm_t *player, const char *habit)
{
	long from = played_frames(0, NULL), gone;
	struct heard heard;

	card_wait_frames(2 * BUFFER);
	EXPECT_TRUE(has_flag(PINNA_STATUS_ROUTE_WAITING));
	EXPECT_FALSE(has_flag(PINNA_STATUS_ROUTE_RUNNING));
	gone = frames_gone(player);
	EXPECT_GT(gone, BUFFER);

	MUST(sysfs_write(habit, "0"));
	heard = listen_from(from);
	EXPECT_GE(heard.silence, BUFFER);
	EXPECT_GE(heard.first, gone);
	EXPECT_GT(heard.in_order, BUFFER);
	EXPECT_EQ(0, heard.rest);
	EXPECT_TRUE(has_flag(PINNA_STATUS_ROUTE_RUNNING));
	EXPECT_FALSE(has_flag(PINNA_STATUS_ROUTE_WAITING));
	EXPECT_EQ(SND_PCM_STATE_RUNNING, snd_pcm_state(player));
}

FIXTURE(driver){};

FIXTURE_SETUP(driver)
{
	snd_pcm_t *pcm;

	card_reset();
	MUST(sysfs_write(HABIT("starts"), "0"));
	MUST(snd_pcm_open(&pcm, "hw:Quirky", SND_PCM_STREAM_PLAYBACK, 0));
	MUST(hardware_configure(pcm, SND_PCM_FORMAT_S32_LE, 2, RATE, BUFFER));
	MUST(route_to(hardware_fd(pcm)));
}

FIXTURE_TEARDOWN(driver)
{
	sysfs_write(HABIT("resuming"), "0");
	sysfs_write(HABIT("refusing"), "0");
	sysfs_write(HABIT("stuck"), "0");
	sysfs_write(HABIT("burst_ms"), "0");
	card_ioctl(PINNA_IOCTL_UNROUTE, NULL);
}

/* So the ring is full from the start, and no program has had to fill it. */
TEST_F(driver, a_first_burst_is_made_up_with_silence)
{
	struct heard heard;

	MUST(sysfs_write(HABIT("burst_ms"), "18"));
	start_numbering();
	heard = listen_from(0);
	EXPECT_GE(heard.silence, BUFFER + BURST);
	EXPECT_EQ(0, heard.first);
	EXPECT_GT(heard.in_order, BUFFER);
	EXPECT_EQ(0, heard.rest);
	EXPECT_EQ(0U, card_status().route.xruns);
}

TEST_F(driver, a_card_that_is_still_resuming_is_left_alone)
{
	snd_pcm_t *player = start_numbering();

	card_wait_frames(2 * BUFFER);
	MUST(sysfs_write(HABIT("resuming"), "1"));
	machine_suspend();
	MUST(snd_pcm_resume(player));
	expect_recovery(_metadata, player, HABIT("resuming"));
	EXPECT_EQ(0, habit_count(HABIT("early_calls")));
	EXPECT_EQ(0U, card_status().route.xruns);
}

TEST_F(driver, a_start_that_fails_is_tried_again)
{
	snd_pcm_t *player;

	MUST(sysfs_write(HABIT("refusing"), "1"));
	player = start_numbering();
	wait_for_starts(6);
	expect_recovery(_metadata, player, HABIT("refusing"));
}

TEST_F(driver, hardware_that_stands_still_holds_no_program_up)
{
	snd_pcm_t *player;

	MUST(sysfs_write(HABIT("stuck"), "1"));
	player = start_numbering();
	wait_for_starts(2);
	expect_recovery(_metadata, player, HABIT("stuck"));
	EXPECT_EQ(1U, card_status().route.xruns);
}

TEST_F(driver, the_wait_ends_with_the_last_program)
{
	snd_pcm_t *player;

	MUST(sysfs_write(HABIT("refusing"), "1"));
	player = start_numbering();
	wait_for_starts(2);
	snd_pcm_close(player);
	card_wait_flag(PINNA_STATUS_ROUTE_WAITING, false);
	EXPECT_TRUE(has_flag(PINNA_STATUS_ROUTED));

	/* The next one loses nothing to a pause that was meant for the last. */
	MUST(sysfs_write(HABIT("refusing"), "0"));
	start_numbering();
	EXPECT_EQ(0, listen_from(0).first);
}

int main(int argc, char **argv)
{
	int status;

	MUST(-system("modprobe quirky"));
	status = test_harness_run(argc, argv);
	MUST(-system("rmmod quirky"));
	return status;
}
