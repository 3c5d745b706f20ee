// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Two holders of one descriptor: one starts the stream while the other frees its buffer.
 * A drain does the starting, since newer kernels refuse a plain start at that moment.
 */
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/wait.h>

#include "raw_pcm.h"
#include "stress.h"

#define SPREAD_US 2000

/* Returns whether both succeeded, so that ALSA has lost the start. */
static bool race_once(const char *path)
{
	/* A large buffer takes longer to free. */
	const struct raw_pcm_shape shape = { 2, 256, 256 };
	int fd = MUST(raw_pcm_open(path, &shape));
	long pause_us = below(SPREAD_US);
	snd_pcm_uframes_t frames = RATE;
	int ready[2], status;
	pid_t child;
	bool freed;

	/* Unlike a write, this gives it something to drain without starting it. */
	MUST(ioctl(fd, FORWARD, &frames));
	MUST(pipe(ready));
	child = MUST(fork());
	if (!child) {
		/* So that it can cut in, even on the same CPU. */
		MUST(sched_setscheduler(0, SCHED_FIFO,
					&(struct sched_param){ 1 }));
		close(ready[1]);
		usleep(pause_us);
		_exit(!ioctl(fd, DRAIN) || errno != EAGAIN);
	}
	close(ready[1]);
	MUST(read(ready[0], &status, sizeof(status)));
	close(ready[0]);
	freed = !ioctl(fd, HW_FREE);
	MUST(waitpid(child, &status, 0));
	MUST(WIFEXITED(status) ? 0 : -EPROTO);
	close(fd);
	return freed && !WEXITSTATUS(status);
}

void race_start_and_free(long count)
{
	char path[64];
	long lost = 0;

	snprintf(path, sizeof(path), "/dev/snd/pcmC%ldD0p",
		 MUST(snd_card_get_index("Pinna")));
	for (long i = 0; i < count; i++)
		lost += race_once(path);
	printf("# race: ALSA lost %ld of %ld starts\n", lost, count);
}
