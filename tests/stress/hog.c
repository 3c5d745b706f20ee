// SPDX-License-Identifier: GPL-2.0-or-later
/* Tries to hold a CPU with the card's real-time thread, by means open to any user. */
#include <signal.h>
#include <sys/wait.h>
#include <time.h>

#include "stress.h"

/* The thread keeps to four fifths; the rest is for the grain of the measurement. */
#define MAX_SHARE 0.87

/* Each start and stop wakes the thread, which then has a long history to clear. */
static void flap(void)
{
	struct pinna_load load = filter_new(PINNA_MAX_INPUTS, 9000);
	snd_pcm_t *pcm = pcm_open(SND_PCM_STREAM_PLAYBACK, 2, 32, 64);

	for (int i = 1; i < PINNA_MAX_INPUTS; i++)
		load.slot[i] = PINNA_SLOT_FEED + i;
	filter_load(&load);
	player_never_stop(pcm);
	MUST(snd_pcm_start(pcm));
	for (int paused = 1;; paused ^= 1)
		snd_pcm_pause(pcm, paused);
}

/* More than an emulated CPU can play. */
static void overload(void)
{
	struct pinna_rate rate = { .size = sizeof(rate), .rate = 192000 };
	struct pinna_load load = filter_new(8, 20000);
	int32_t *taps = filter_path(&load, 0, 0);
	snd_pcm_t *pcm;

	for (size_t i = 0; i < load.data_bytes / sizeof(*taps); i++)
		taps[i] = (int32_t)below(1000);
	load.rate = rate.rate;
	load.block_frames = PINNA_MIN_BLOCK;
	MUST(card_ioctl(PINNA_IOCTL_SET_RATE, &rate));
	filter_load(&load);
	pcm = player_open(8);
	for (;;)
		if (snd_pcm_mmap_writei(pcm, taps, PERIOD) > 0 &&
		    snd_pcm_state(pcm) == SND_PCM_STATE_PREPARED)
			snd_pcm_start(pcm);
		else if (snd_pcm_state(pcm) == SND_PCM_STATE_XRUN)
			snd_pcm_prepare(pcm);
}

static double seconds_on(clockid_t clock)
{
	struct timespec now;

	MUST(clock_gettime(clock, &now));
	return now.tv_sec + now.tv_nsec * 1e-9;
}

static void measure(const char *name, void (*attack)(void), long seconds)
{
	uint64_t loads = card_status().loads;
	pid_t child = MUST(fork());
	double worked, elapsed;
	clockid_t thread;

	if (!child)
		attack();
	MUST(-clock_getcpuclockid(card_thread(), &thread));
	while (card_status().loads == loads)
		MUST(usleep(10000) - waitpid(child, NULL, WNOHANG));

	elapsed = -seconds_on(CLOCK_MONOTONIC);
	worked = -seconds_on(thread);
	sleep(seconds);
	worked += seconds_on(thread);
	elapsed += seconds_on(CLOCK_MONOTONIC);

	MUST(-waitpid(child, NULL, WNOHANG));
	kill(child, SIGKILL);
	MUST(waitpid(child, NULL, 0));
	printf("# %s: the thread took %.0f%% of a CPU\n", name,
	       100 * worked / elapsed);
	MUST(worked > 0 && worked < MAX_SHARE * elapsed ? 0 : -ETIME);
}

void hog_the_thread(long seconds)
{
	measure("flapping", flap, seconds);
	measure("overload", overload, seconds);
}
