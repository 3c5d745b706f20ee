// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Head tracking with the default head and room: the helper's work for each pose,
 * the loader's that the ioctl would do, and the engine's, all in this process.
 */
#include <math.h>

#include "base/error.h"
#include "bench.h"
#include "core/design.h"
#include "signal/player.h"

#define POSES_PER_SECOND 100
#define POSE_FRAMES (BENCH_RATE / POSES_PER_SECOND)
#define SECONDS 10
#define TRIALS 64

struct listener {
	struct design design;
	struct player player;
	s32 *noise;
};

static void must(int err)
{
	if (err)
		bench_fail(failure_message());
}

static void listener_init(struct listener *listener)
{
	const struct design_target target = { .rate = BENCH_RATE,
					      .layout = LAYOUT_5_1,
					      .tracked = true };
	struct player_setup setup = { .filter = &listener->design.filter,
				      .rate = BENCH_RATE };
	struct design_options options;

	design_options_init(&options);
	must(design_make(&listener->design, NULL, &options, &target));
	must(player_init(&listener->player, &setup));
	listener->noise =
		bench_noise((size_t)POSE_FRAMES * BENCH_INPUTS, 1 << 28, 1);
}

static void listener_release(struct listener *listener)
{
	cleanup_player(&listener->player);
	design_release(&listener->design);
	free(listener->noise);
}

/* Looking about, at up to 140 degrees a second. */
static void turn(struct listener *listener, double seconds)
{
	struct pose pose = { 70 * sin(2 * seconds), 15 * sin(1.3 * seconds),
			     6 * sin(0.7 * seconds) };
	struct pinna_patch patch;

	must(design_turn(&listener->design, pose, &patch));
	must(player_update(&listener->player, &listener->design.filter,
			   &patch));
}

static void play(struct listener *listener, s32 *out, u32 frames)
{
	for (size_t done = 0, count; done < frames; done += count) {
		count = min_t(size_t, frames - done, PINNA_CHUNK_FRAMES);
		pinna_engine_mix(listener->player.engine,
				 listener->design.filter.slot, BENCH_INPUTS,
				 PINNA_FORMAT_S32,
				 listener->noise + done * BENCH_INPUTS, 0,
				 count);
		pinna_engine_run(listener->player.engine,
				 out + done * PINNA_EARS, count);
	}
}

/* From a cold start, so that it includes first meeting each direction. */
static double core_percent(bool moving)
{
	s32 out[POSE_FRAMES * PINNA_EARS];
	struct listener listener = { 0 };
	double start;

	listener_init(&listener);
	start = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID);
	for (int i = 0; i < SECONDS * POSES_PER_SECOND; i++) {
		if (moving)
			turn(&listener, (double)i / POSES_PER_SECOND);
		play(&listener, out, POSE_FRAMES);
	}
	start = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID) - start;
	listener_release(&listener);
	return 100 * start / (SECONDS * 1e9);
}

/* The time to work a pose out, and then that until the output differs from a twin's. */
static double delay_ms(struct listener *pair, int trial)
{
	s32 out[2][POSE_FRAMES * PINNA_EARS];
	double work_ns;
	size_t same = 0;

	for (int i = 0; i < 2; i++) {
		turn(&pair[i], trial);
		play(&pair[i], out[i], POSE_FRAMES);
		play(&pair[i], out[i], POSE_FRAMES - trial);
	}
	work_ns = bench_clock_ns(CLOCK_MONOTONIC);
	turn(&pair[0], trial + 0.01);
	work_ns = bench_clock_ns(CLOCK_MONOTONIC) - work_ns;
	for (int i = 0; i < 2; i++)
		play(&pair[i], out[i], POSE_FRAMES);
	while (same < ARRAY_SIZE(out[0]) && out[0][same] == out[1][same])
		same++;
	if (same == ARRAY_SIZE(out[0]))
		bench_fail("a pose changed nothing before the next was due");
	return work_ns / 1e6 + 1000.0 * (double)same / PINNA_EARS / BENCH_RATE;
}

json_t *bench_tracking(void)
{
	struct listener pair[2] = { 0 };
	double delays[TRIALS], median;

	listener_init(&pair[0]);
	listener_init(&pair[1]);
	for (int trial = 0; trial < TRIALS; trial++)
		delays[trial] = delay_ms(pair, trial);
	median = bench_median(delays, TRIALS);
	listener_release(&pair[0]);
	listener_release(&pair[1]);
	return json_pack("[{si sf sf sf sf}]", "poses_per_s", POSES_PER_SECOND,
			 "median_delay_ms", median, "worst_delay_ms",
			 delays[TRIALS - 1], "core_percent", core_percent(true),
			 "still_core_percent", core_percent(false));
}
