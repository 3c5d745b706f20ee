// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"

void bench_fail(const char *what)
{
	fprintf(stderr, "bench: %s\n", what);
	exit(1);
}

void *bench_alloc(size_t count, size_t item_bytes)
{
	void *memory = calloc(count, item_bytes);

	if (!memory)
		bench_fail("out of memory");
	return memory;
}

const char *bench_neighbour(const char *name)
{
	static char path[PATH_MAX];
	char self[PATH_MAX / 2] = "";

	if (readlink("/proc/self/exe", self, sizeof(self) - 1) <= 0)
		bench_fail("cannot find its own folder");
	*strrchr(self, '/') = '\0';
	snprintf(path, sizeof(path), "%s/%s", self, name);
	return path;
}

double bench_clock_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static int compare(const void *a, const void *b)
{
	double x = *(const double *)a, y = *(const double *)b;

	return (x > y) - (x < y);
}

double bench_median(double *values, size_t count)
{
	qsort(values, count, sizeof(*values), compare);
	return values[count / 2];
}

int32_t *bench_noise(size_t count, int32_t peak, unsigned int seed)
{
	int32_t *noise = bench_alloc(count, sizeof(*noise));
	unsigned short state[3] = { 0x330e, seed, seed >> 16 };
	size_t i;

	for (i = 0; i < count; i++)
		noise[i] = (int32_t)((2 * erand48(state) - 1) * peak);
	return noise;
}
