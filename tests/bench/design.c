// SPDX-License-Identifier: GPL-2.0-or-later
/* What the helper's commands cost, as the kernel accounts for them. */
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define RUNS 5
#define SHORT_S 3
#define LONG_S 120

/* Scratch files have no names, so that nothing is left behind. */
#define INPUT_FD 9
#define INPUT_PATH "/proc/self/fd/9"

static void run_helper(char *const argv[], struct rusage *usage)
{
	int status;
	pid_t pid;

	pid = fork();
	if (!pid) {
		dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
		execv(bench_neighbour("pinna"), argv);
		_exit(127);
	}
	if (pid < 0 || wait4(pid, &status, 0, usage) < 0 || status)
		bench_fail("pinna failed, or is not built");
}

static double seconds(struct timeval time)
{
	return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

/* The least time and the most memory of all rounds. */
static json_t *measure(const char *input, char *const argv[])
{
	double cpu_s = INFINITY, peak_mb = 0;
	struct rusage usage;
	int round;

	for (round = 0; round < RUNS; round++) {
		run_helper(argv, &usage);
		cpu_s = fmin(cpu_s,
			     seconds(usage.ru_utime) + seconds(usage.ru_stime));
		peak_mb = fmax(peak_mb, (double)usage.ru_maxrss * 1024 / 1e6);
	}
	return json_pack("{s:s, s:s, s:f, s:f}", "command", argv[1], "input",
			 input, "cpu_s", cpu_s, "peak_mb", peak_mb);
}

static json_t *measure_design(const char *input, char *source)
{
	return measure(input, (char *[]){ "pinna", "design", "-o", "-", source,
					  NULL });
}

static void write_noise(int length_s)
{
	SF_INFO info = { .samplerate = BENCH_RATE,
			 .channels = BENCH_INPUTS,
			 .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16 };
	int32_t *noise = bench_noise((size_t)BENCH_RATE * BENCH_INPUTS,
				     INT32_MAX / 8, 1);
	FILE *scratch = tmpfile();
	SNDFILE *file = NULL;

	if (scratch && dup2(fileno(scratch), INPUT_FD) >= 0)
		file = sf_open(INPUT_PATH, SFM_WRITE, &info);
	while (length_s--)
		if (!file ||
		    sf_writef_int(file, noise, BENCH_RATE) != BENCH_RATE)
			bench_fail("cannot write a temporary file");
	sf_close(file);
	fclose(scratch);
	free(noise);
}

static json_t *measure_render(int length_s)
{
	char input[32];

	snprintf(input, sizeof(input), "%d s", length_s);
	write_noise(length_s);
	return measure(input,
		       (char *[]){ "pinna", "render", INPUT_PATH, "-", NULL });
}

json_t *bench_design(void)
{
	const char *data = getenv("PINNA_DATA");
	json_t *rows = json_array();
	char hesuvi[PATH_MAX];

	snprintf(hesuvi, sizeof(hesuvi), "%s/filters/hesuvi.wav",
		 data ? data : "../shared/data");
	json_array_append_new(rows, measure_design("default", NULL));
	if (access(hesuvi, R_OK))
		fputs("bench: no hesuvi.wav; set PINNA_DATA to the real data\n",
		      stderr);
	else
		json_array_append_new(rows, measure_design("hesuvi", hesuvi));
	json_array_append_new(rows, measure_render(SHORT_S));
	json_array_append_new(rows, measure_render(LONG_S));
	close(INPUT_FD);
	return rows;
}
