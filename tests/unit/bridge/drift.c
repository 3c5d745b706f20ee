// SPDX-License-Identifier: GPL-2.0-or-later
/* The bridge's controller, between a simulated card and a simulated sink. */
#include <stdio.h>

#include "bridge/drift.h"
#include "../unit.h"

#define RATE 48000
#define HOUR_S 3600
#define SETTLED_S 120

/**
 * struct scene - what the controller is up against
 * @ppm: how fast the sink's clock is
 * @buffer_ms: as the user gives it
 * @period_frames: what the sink insists on, or 0
 * @coarse: the sink takes a whole period at a time
 * @jitter_ms: the most that the bridge wakes late
 * @turn_s: when the sink's error changes its sign, or 0
 * @stall_s: when the sink stands still for two seconds, or 0
 * @unsteered: the card ignores the pitch
 */
struct scene {
	double ppm;
	u32 buffer_ms;
	u32 period_frames;
	bool coarse;
	double jitter_ms;
	double turn_s;
	double stall_s;
	bool unsteered;
};

/* The latency is the true one, which the controller never sees. */
struct outcome {
	u32 xruns;
	u64 skipped;
	double target_ms, period_ms;
	double low_ms, high_ms;
	double settled_low_ms, settled_high_ms;
	double offset_ppm;
};

struct world {
	double now_s, made, played;
	u64 read, written;
};

static void pass_time(struct world *world, const struct scene *scene,
		      const struct drift *drift)
{
	double pitch = scene->unsteered ? 0 : rint(drift->pitch_ppm);
	double speed = RATE * (1 + pitch / 1e6);
	double next = (floor(world->made / drift->step_frames) + 1) *
		      drift->step_frames;
	double wait_s = (next - world->made + 0.01) / speed +
			drand48() * scene->jitter_ms / 1000;
	double ppm = scene->turn_s && world->now_s > scene->turn_s ?
			     -scene->ppm :
			     scene->ppm;

	world->now_s += wait_s;
	world->made += wait_s * speed;
	if (!scene->stall_s || fabs(world->now_s - scene->stall_s - 1) > 1)
		world->played += wait_s * RATE * (1 + ppm / 1e6);
}

static void measure(struct outcome *outcome, const struct world *world,
		    const struct scene *scene)
{
	double ms =
		(world->made - world->read + world->written - world->played) *
		1000 / RATE;

	outcome->low_ms = fmin(outcome->low_ms, ms);
	outcome->high_ms = fmax(outcome->high_ms, ms);
	if (world->now_s < SETTLED_S + scene->stall_s)
		return;
	outcome->settled_low_ms = fmin(outcome->settled_low_ms, ms);
	outcome->settled_high_ms = fmax(outcome->settled_high_ms, ms);
}

static struct outcome simulate(const struct scene *scene)
{
	struct outcome outcome = { .low_ms = 1e9, .settled_low_ms = 1e9 };
	u32 wanted = scene->buffer_ms * RATE / 1000;
	u32 period = scene->period_frames ?: drift_ask_period(RATE, wanted);
	u32 buffer = max_t(u32, drift_ask_buffer(wanted), 6 * period);
	u32 grain = scene->coarse ? period : 1;
	struct drift drift = { 0 };
	struct world world = { 0 };

	srand48(1);
	drift_plan(&drift, RATE, wanted, period, buffer);
	drift_restart(&drift);
	world.written = drift.target_frames;
	while (world.now_s < HOUR_S && !outcome.xruns) {
		struct drift_reading reading;
		struct drift_move move;
		u64 taken;

		pass_time(&world, scene, &drift);
		/* A sink takes each grain before it plays it. */
		taken = (u64)ceil(world.played / grain) * grain;
		outcome.xruns += taken >= world.written;
		reading.due = (u64)world.made % drift.step_frames;
		reading.ready = (u64)world.made - reading.due - world.read;
		reading.queued = world.written - taken;
		reading.room = buffer - reading.queued;
		move = drift_step(&drift, &reading);
		world.read += move.skip + move.carry;
		world.written += move.carry;
		outcome.skipped += move.skip;
		measure(&outcome, &world, scene);
	}
	outcome.target_ms = drift.target_frames * 1000.0 / RATE;
	outcome.period_ms = period * 1000.0 / RATE;
	outcome.offset_ppm = drift.offset_ppm;
	return outcome;
}

UNIT_TEST(holds_for_an_hour)
{
	static const struct scene scenes[] = {
		{ .buffer_ms = 60 },
		{ .buffer_ms = 60, .coarse = true },
		{ .buffer_ms = 60, .coarse = true, .jitter_ms = 20 },
		{ .buffer_ms = 60,
		  .coarse = true,
		  .jitter_ms = 20,
		  .turn_s = 1800 },
		{ .buffer_ms = 60,
		  .coarse = true,
		  .jitter_ms = 20,
		  .period_frames = 2048 },
		{ .buffer_ms = 8, .coarse = true, .jitter_ms = 1 },
		{ .buffer_ms = 1000, .coarse = true, .jitter_ms = 100 },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(scenes); i++) {
		struct scene scene = scenes[i / 2];
		struct outcome got;

		scene.ppm = i % 2 ? -200 : 200;
		got = simulate(&scene);
		printf("scene %zu, %+.0f ppm: %.1f to %.1f ms, settled %.1f to %.1f ms, drift %+.0f ppm\n",
		       i / 2, scene.ppm, got.low_ms, got.high_ms,
		       got.settled_low_ms, got.settled_high_ms, got.offset_ppm);
		assert_int_equal(got.xruns, 0);
		assert_int_equal(got.skipped, 0);
		assert_true(got.low_ms > 0.85 * got.target_ms);
		assert_true(got.high_ms < 1.3 * got.target_ms);
		/* The controller sees the sink only to the nearest period. */
		assert_true(got.settled_high_ms - got.settled_low_ms <
			    2 + got.period_ms / 8);
		assert_near(got.offset_ppm,
			    scene.turn_s ? -scene.ppm : scene.ppm, 40);
	}
}

/* The simulation can tell: without the pitch, both signs go wrong. */
UNIT_TEST(fails_unsteered)
{
	struct scene scene = { .ppm = 200, .buffer_ms = 60, .unsteered = true };

	assert_int_equal(simulate(&scene).xruns, 1);
	scene.ppm = -200;
	assert_true(simulate(&scene).skipped > 0);
}

UNIT_TEST(drops_the_backlog_of_a_stall)
{
	const struct scene scene = { .ppm = 200,
				     .buffer_ms = 60,
				     .coarse = true,
				     .jitter_ms = 5,
				     .stall_s = 600 };
	struct outcome got = simulate(&scene);

	assert_int_equal(got.xruns, 0);
	assert_near(got.skipped, 2 * RATE, 0.08 * RATE);
	assert_true(got.high_ms < 2.5 * got.target_ms);
	assert_true(got.settled_high_ms - got.settled_low_ms < 3);
}

UNIT_TEST(leaves_the_pitch_to_a_sink_without_a_clock)
{
	const struct drift_reading reading = { .ready = 480, .room = 5760 };
	struct drift drift = { 0 };

	drift_plan(&drift, RATE, 2880, 720, 5760);
	for (int i = 0; i < 1000; i++)
		assert_int_equal(drift_step(&drift, &reading).carry, 480);
	assert_near(drift.pitch_ppm, 0, 0);
}
