// SPDX-License-Identifier: GPL-2.0-or-later
/* PipeWire's convolver as a peer: pipewire/peer.c runs it, and is asked through pipes. */
#include <fcntl.h>
#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "peer.h"

#define MAX_TAIL 16384

struct child {
	pid_t pid;
	FILE *requests, *answers;
};

/* Returns a nameless WAV file with a channel for each path. */
static int write_taps(const struct pinna_filter *filter, const float *taps)
{
	SF_INFO info = { .samplerate = BENCH_RATE,
			 .channels = (int)filter->inputs * PINNA_EARS,
			 .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT };
	size_t paths = info.channels;
	float *frames = bench_alloc(paths * filter->taps, sizeof(*frames));
	int fd = memfd_create("taps", 0);
	SNDFILE *file = sf_open_fd(fd, SFM_WRITE, &info, false);

	for (size_t i = 0; i < paths * filter->taps; i++)
		frames[i] = taps[i % paths * filter->taps + i / paths];
	if (!file ||
	    sf_writef_float(file, frames, filter->taps) != filter->taps)
		bench_fail("cannot write the taps for PipeWire");
	sf_close(file);
	free(frames);
	return fd;
}

static double read_answer(const struct child *child)
{
	double number;

	if (fscanf(child->answers, "%lf", &number) != 1)
		bench_fail("bench-pipewire failed, or is not built");
	return number;
}

static void check_response(const struct child *child, const float *taps,
			   u32 count)
{
	double energy = 0;

	for (u32 i = 0; i < count; i++)
		energy += (double)taps[i] * taps[i];
	if (fabs(read_answer(child) / energy - 1) > 1e-3)
		bench_fail("PipeWire's convolver gives another response");
}

static void *start(const struct pinna_filter *filter, const float *taps,
		   u32 partition)
{
	struct child *child = bench_alloc(1, sizeof(*child));
	int file = write_taps(filter, taps), down[2], up[2];
	char words[4][32];

	snprintf(words[0], sizeof(words[0]), "/proc/self/fd/%d", file);
	snprintf(words[1], sizeof(words[1]), "%u", filter->inputs * PINNA_EARS);
	snprintf(words[2], sizeof(words[2]), "%u", filter->block_frames);
	snprintf(words[3], sizeof(words[3]), "%u", partition);
	if (pipe2(down, O_CLOEXEC) || pipe2(up, O_CLOEXEC))
		bench_fail("cannot make a pipe");
	child->pid = fork();
	if (!child->pid) {
		dup2(down[0], STDIN_FILENO);
		dup2(up[1], STDOUT_FILENO);
		execl(bench_neighbour("bench-pipewire"), "bench-pipewire",
		      words[0], words[1], words[2], words[3], NULL);
		_exit(127);
	}
	close(file);
	close(down[0]);
	close(up[1]);
	child->requests = fdopen(down[1], "w");
	child->answers = fdopen(up[0], "r");
	check_response(child, taps, filter->taps);
	return child;
}

static double time_ns(void *convolver, u32 frames)
{
	const struct child *child = convolver;

	fprintf(child->requests, "%u\n", frames);
	fflush(child->requests);
	return read_answer(child);
}

static void stop(void *convolver)
{
	struct child *child = convolver;

	fclose(child->requests);
	fclose(child->answers);
	waitpid(child->pid, NULL, 0);
	free(child);
}

const struct peer_kind peer_pipewire = { start, time_ns, stop, MAX_TAIL };
