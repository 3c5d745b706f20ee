// SPDX-License-Identifier: GPL-2.0-or-later
/* Pose arithmetic, and following a head on a made-up clock. */
#include "../unit.h"

#include "track/follower.h"

#define TICK_S 0.01

static void assert_pose(struct rotation r, double yaw, double pitch,
			double roll)
{
	struct pose pose = rotation_to_pose(r);

	assert_near(pose.yaw_deg, yaw, 1e-6);
	assert_near(pose.pitch_deg, pitch, 1e-6);
	assert_near(pose.roll_deg, roll, 1e-6);
}

static struct follower start(struct follower_settings settings)
{
	struct follower follower;

	settings.interval_s = TICK_S;
	follower_init(&follower, &settings);
	return follower;
}

static bool move(struct follower *follower, double now_s, double yaw,
		 double pitch, double roll)
{
	follower_report(follower, (struct pose){ yaw, pitch, roll }, now_s);
	return follower_step(follower, now_s);
}

/* pose_view() is the reference; straight up and down are among the poses. */
UNIT_TEST(a_round_trip_keeps_the_view)
{
	const struct vector v = { 0.3, -0.5, 0.8 };

	for (int i = 0; i < 1000; i++) {
		struct pose pose = { i * 37 - 9000, i * 15, i * 53 - 700 };
		struct pose back = rotation_to_pose(rotation_from_pose(pose));

		assert_near(vector_angle_deg(pose_view(pose, v),
					     pose_view(back, v)),
			    0, 1e-6);
	}
}

UNIT_TEST(steps_are_paced_and_the_newest_pose_wins)
{
	struct follower follower = start((struct follower_settings){ 0 });

	assert_true(isinf(follower_due_s(&follower, 5)));
	assert_true(move(&follower, 5, 30, 10, -5));
	assert_pose(follower.shown, 30, 10, -5);
	assert_false(move(&follower, 5.004, 40, 0, 0));
	assert_false(move(&follower, 5.008, 50, 0, 0));
	assert_near(follower_due_s(&follower, 5.008), 5.01, 1e-9);
	assert_true(follower_step(&follower, 5.011));
	assert_pose(follower.shown, 50, 0, 0);
	assert_false(move(&follower, 6, 50.01, 0, 0));
	assert_true(isinf(follower_due_s(&follower, 1000)));
}

UNIT_TEST(smoothing_is_exponential_and_ends)
{
	struct follower follower =
		start((struct follower_settings){ .smooth_s = 0.1 });
	double now_s = 1;
	int steps = 1;

	assert_true(move(&follower, now_s, 60, 0, 0));
	for (; isfinite(now_s = follower_due_s(&follower, now_s)); steps++) {
		assert_pose(follower.shown, 60 * (1 - exp(-steps * 0.1)), 0, 0);
		assert_true(follower_step(&follower, now_s));
	}
	assert_pose(follower.shown, 60, 0, 0);
	assert_uint_in_range(steps, 70, 72);
}

UNIT_TEST(silence_glides_to_the_front)
{
	struct follower follower =
		start((struct follower_settings){ .timeout_s = 2 });
	double now_s = 12.5;

	move(&follower, 10, -80, 0, 0);
	assert_near(follower_due_s(&follower, 10.5), 12, 1e-9);
	assert_true(follower_step(&follower, now_s));
	assert_pose(follower.shown, -40, 0, 0);
	while (isfinite(now_s = follower_due_s(&follower, now_s))) {
		assert_true(now_s < 13.02);
		follower_step(&follower, now_s);
	}
	assert_false(follower_is_turned(&follower));
}

UNIT_TEST(recentring_keeps_a_turn_level)
{
	struct follower follower = start((struct follower_settings){ 0 });

	follower_recentre(&follower, 0);
	assert_false(move(&follower, 1, 170, 25, -10));
	assert_true(move(&follower, 2, -160, 25, -10));
	assert_pose(follower.shown, 30, 0, 0);
	follower_recentre(&follower, 3);
	assert_true(follower_step(&follower, 3));
	assert_pose(follower.shown, 0, 0, 0);
}

UNIT_TEST(each_axis_inverts_alone)
{
	for (int axis = 0; axis < 3; axis++) {
		struct follower follower = start(
			(struct follower_settings){ .invert_yaw = axis == 0,
						    .invert_pitch = axis == 1,
						    .invert_roll = axis == 2 });

		move(&follower, 1, 30, 20, 10);
		assert_pose(follower.shown, axis == 0 ? -30 : 30,
			    axis == 1 ? -20 : 20, axis == 2 ? -10 : 10);
	}
}
