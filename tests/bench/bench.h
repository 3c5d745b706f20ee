/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the benchmark's suites share. Each suite returns a JSON list of rows. */
#ifndef PINNA_BENCH_H
#define PINNA_BENCH_H

#include <jansson.h>
#include <stdint.h>
#include <time.h>

#define BENCH_RATE 48000
#define BENCH_INPUTS 6

/* The input is a loop of this length, a multiple of every block size. */
#define BENCH_NOISE_FRAMES 16384

/* Each figure is the lowest of this many rounds, taken in turn with its rival. */
#define BENCH_ROUNDS 15
#define BENCH_ROUND_FRAMES (12 * BENCH_NOISE_FRAMES)

/* Ends the program; a benchmark has nothing to save. */
void bench_fail(const char *what) __attribute__((noreturn));
void *bench_alloc(size_t count, size_t item_bytes);

/* The path of a program that was built beside this one; it lasts until the next call. */
const char *bench_neighbour(const char *name);

double bench_clock_ns(clockid_t clock);

/* Sorts @values. */
double bench_median(double *values, size_t count);

/* Seeded noise, uniform within +-@peak. */
int32_t *bench_noise(size_t count, int32_t peak, unsigned int seed);

json_t *bench_convolution(void);
json_t *bench_design(void);
json_t *bench_dynamics(void);
json_t *bench_engine(void);
json_t *bench_feed(void);
json_t *bench_poses(void);
json_t *bench_scaling(void);
json_t *bench_sections(void);
json_t *bench_tracking(void);

#endif
