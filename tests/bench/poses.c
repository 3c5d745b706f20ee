// SPDX-License-Identifier: GPL-2.0-or-later
/* What it costs to fit an array for every yaw, and then to follow a head. */
#include "base/error.h"
#include "bench.h"
#include "design/feed/sphere.h"
#include "design/pipeline.h"
#include "io/source_file.h"

#define MICROPHONES 56
#define RADIUS_M 0.0875
#define POSES 72
#define STEP_DEG (360.0 / POSES)

static void make_profile(struct profile *profile)
{
	struct directions microphones __free(directions) = { 0 };
	struct directions waves __free(directions) = { 0 };
	struct design_options options;

	design_options_init(&options);
	if (source_file_read(profile, NULL, &options) ||
	    sphere_spread(&microphones, MICROPHONES) ||
	    sphere_grid(&waves, STEP_DEG, false) ||
	    sphere_responses(&profile->array.source, &microphones, &waves,
			     RADIUS_M, BENCH_RATE))
		bench_fail(failure_message());
	profile->array.channels = MICROPHONES;
	for (u32 i = 0; i < MICROPHONES; i++)
		profile->array.channel[i] = i;
}

static double cpu_s(void)
{
	return bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID) / 1e9;
}

static void turn_around(struct motion *motion, double from_deg)
{
	static const double in_place[PINNA_SLOT_SPEAKERS];
	const struct matrix *start;

	for (int i = 0; i < POSES; i++) {
		struct pose pose = { .yaw_deg = from_deg + i * STEP_DEG };

		if (motion->render(motion, &start, pose, in_place))
			bench_fail(failure_message());
	}
}

json_t *bench_poses(void)
{
	const struct design_target target = { .rate = BENCH_RATE,
					      .tracked = true };
	struct profile profile __free(profile) = { 0 };
	struct matrix matrix __free(matrix) = { 0 };
	struct motion *motion __free(motion) = NULL;
	double start_s, first_s, all_s;

	make_profile(&profile);
	start_s = cpu_s();
	if (design_matrix(&matrix, &motion, &profile, &target))
		bench_fail(failure_message());
	first_s = cpu_s() - start_s;
	turn_around(motion, 0);
	all_s = cpu_s() - start_s;
	turn_around(motion, STEP_DEG / 2);
	return json_pack("[{s:i, s:i, s:f, s:f, s:f}]", "microphones",
			 MICROPHONES, "poses", POSES, "first_s", first_s,
			 "all_s", all_s, "blend_ms",
			 (cpu_s() - start_s - all_s) * 1000 / POSES);
}
