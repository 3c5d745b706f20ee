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
	follower_report(follower,
			&(struct packet){ .pose = { yaw, pitch, roll } },
			now_s);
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

UNIT_TEST(the_inverse_is_a_true_one)
{
	struct follower follower =
		start((struct follower_settings){ .inverse = true });

	move(&follower, 1, 30, 0, 90);
	assert_pose(follower.shown, 0, 30, -90);
}

/* A head that rests, turns by 60 degrees at up to 100 a second, rests, and turns back. */
static double true_yaw_deg(double time_s)
{
	double turning_s = fmod(time_s, 1.5), part = fmin(turning_s / 0.94, 1);
	double yaw_deg = 30 - 30 * cos(M_PI * part);

	return fmod(time_s, 3) < 1.5 ? yaw_deg : 60 - yaw_deg;
}

/* Every millisecond, with 25 poses a second and the command's default settings. */
static double mean_error_deg(u32 predict, bool has_speed)
{
	struct follower follower =
		start((struct follower_settings){ .smooth_s = 0.01,
						  .predict = predict });
	double sum = 0;

	for (int ms = 0; ms < 6000; ms++) {
		double now_s = ms / 1000.0, yaw_deg = true_yaw_deg(now_s);
		struct packet packet = { .pose = { yaw_deg, 0, 0 },
					 .has_speed = has_speed };

		packet.speed.z = has_speed *
				 (true_yaw_deg(now_s + 1e-6) - yaw_deg) / 1e-6;
		if (ms % 40 == 0)
			follower_report(&follower, &packet, now_s);
		follower_step(&follower, now_s);
		sum += fabs(rotation_to_pose(follower.shown).yaw_deg - yaw_deg);
	}
	return sum / 6000;
}

UNIT_TEST(prediction_more_than_halves_the_error)
{
	double without = mean_error_deg(FOLLOWER_OFF, true),
	       with = mean_error_deg(FOLLOWER_AUTO, true);
	double estimated = mean_error_deg(FOLLOWER_ON, false);

	print_message(
		"%.2f degrees without, %.2f with the sensor's speed, %.2f with an estimate\n",
		without, with, estimated);
	assert_true(with < without / 2 && estimated < without / 2);
	assert_near(mean_error_deg(FOLLOWER_AUTO, false), without, 1e-9);
}

UNIT_TEST(prediction_ends_when_the_poses_do)
{
	struct follower follower = start((struct follower_settings){ 0 });
	double now_s = 1;

	follower_report(&follower,
			&(struct packet){ .has_speed = true, .speed.z = 100 },
			now_s);
	while (isfinite(now_s = follower_due_s(&follower, now_s)) && now_s < 2)
		follower_step(&follower, now_s);
	assert_true(isinf(now_s));
	assert_pose(follower.shown, 10, 0, 0);
}

static double yaw_after(struct follower *follower, double *now_s,
			double seconds, struct packet packet)
{
	for (double end_s = *now_s + seconds; *now_s < end_s; *now_s += 0.04) {
		follower_report(follower, &packet, *now_s);
		follower_step(follower, *now_s);
	}
	return rotation_to_pose(follower->shown).yaw_deg;
}

UNIT_TEST(a_gyroscopes_front_drifts_to_where_the_head_rests)
{
	struct follower follower = start((struct follower_settings){ 0 });
	struct packet aside = { .pose = { 40, 10, 0 }, .drifts = true };
	double now_s = 0;

	assert_near(yaw_after(&follower, &now_s, 9.9, aside), 40, 1e-6);
	assert_near(yaw_after(&follower, &now_s, 5.1, aside), 30, 0.3);
	assert_near(yaw_after(&follower, &now_s, 20, aside), 0, 0.06);
	assert_near(rotation_to_pose(follower.shown).pitch_deg, 10, 1e-6);
	aside.pose.yaw_deg = 70;
	assert_near(yaw_after(&follower, &now_s, 5, aside), 30, 0.06);
	aside.drifts = false;
	assert_near(yaw_after(&follower, &now_s, 60, aside), 30, 0.06);
}

UNIT_TEST(a_new_reference_moves_nothing_and_a_loss_glides_at_once)
{
	struct follower follower = start((struct follower_settings){ 0 });

	move(&follower, 1, 30, 0, 0);
	follower_report_anew(&follower,
			     &(struct packet){ .pose = { -100, 0, 0 } }, 2);
	assert_false(follower_step(&follower, 2));
	move(&follower, 3, -90, 0, 0);
	assert_pose(follower.shown, 40, 0, 0);
	follower_lose(&follower, 4);
	assert_true(follower_step(&follower, 4.5));
	assert_pose(follower.shown, 20, 0, 0);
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
