// SPDX-License-Identifier: GPL-2.0-or-later
#include "track/follower.h"

void follower_init(struct follower *follower,
		   const struct follower_settings *settings)
{
	*follower = (struct follower){
		.settings = *settings,
		.reported = ROTATION_NONE,
		.heading = ROTATION_NONE,
		.tilt = ROTATION_NONE,
		.shown = ROTATION_NONE,
		.reported_s = -INFINITY,
		.stepped_s = -INFINITY,
	};
}

/*
 * Yaw is taken off in the room's axes and the rest in the sensor's, so that a
 * turn stays level when the sensor sits askew on the headband.
 */
static void take_centre(struct follower *follower)
{
	struct pose level = {
		.yaw_deg = rotation_to_pose(follower->reported).yaw_deg
	};

	follower->heading = rotation_from_pose(level);
	follower->tilt = rotation_combine(rotation_inverse(follower->heading),
					  follower->reported);
	follower->wants_centre = false;
}

void follower_report(struct follower *follower, struct pose pose, double now_s)
{
	pose.yaw_deg *= follower->settings.invert_yaw ? -1 : 1;
	pose.pitch_deg *= follower->settings.invert_pitch ? -1 : 1;
	pose.roll_deg *= follower->settings.invert_roll ? -1 : 1;
	follower->reported = rotation_from_pose(pose);
	follower->reported_s = now_s;
	if (follower->wants_centre)
		take_centre(follower);
}

static double glide_start_s(const struct follower *follower)
{
	if (follower->settings.timeout_s > 0 || isinf(follower->reported_s))
		return follower->reported_s + follower->settings.timeout_s;
	return INFINITY;
}

void follower_recentre(struct follower *follower, double now_s)
{
	if (now_s < glide_start_s(follower))
		take_centre(follower);
	else
		follower->wants_centre = true;
}

/* Where the smoothing is heading. The glide starts and ends gently. */
static struct rotation goal(const struct follower *follower, double now_s)
{
	double glided = clamp_t(
		double, (now_s - glide_start_s(follower)) / FOLLOWER_GLIDE_S, 0,
		1);
	struct rotation head = rotation_combine(
		rotation_inverse(follower->heading), follower->reported);

	head = rotation_combine(head, rotation_inverse(follower->tilt));
	return rotation_blend(head, ROTATION_NONE,
			      glided * glided * (3 - 2 * glided));
}

static bool is_near(struct rotation a, struct rotation b)
{
	return rotation_angle_deg(a, b) < FOLLOWER_STILL_DEG;
}

bool follower_is_turned(const struct follower *follower)
{
	return rotation_angle_deg(follower->shown, ROTATION_NONE) > 0;
}

/* A glide goes all the way, however little of it is left. */
static bool has_way_to_go(const struct follower *follower, double now_s)
{
	if (now_s >= glide_start_s(follower))
		return follower_is_turned(follower);
	return !is_near(follower->shown, goal(follower, now_s));
}

double follower_due_s(const struct follower *follower, double now_s)
{
	double earliest_s = follower->stepped_s + follower->settings.interval_s;

	if (has_way_to_go(follower, now_s))
		return fmax(earliest_s, now_s);
	return follower_is_turned(follower) ?
		       fmax(earliest_s, glide_start_s(follower)) :
		       INFINITY;
}

bool follower_step(struct follower *follower, double now_s)
{
	const struct follower_settings *settings = &follower->settings;
	struct rotation end = goal(follower, now_s);
	double span_s, share = 1;

	if (now_s < follower_due_s(follower, now_s))
		return false;
	/* A rest before the report does not count, but a late step does. */
	span_s = fmax(settings->interval_s,
		      now_s - fmax(follower->stepped_s, follower->reported_s));
	if (settings->smooth_s > 0)
		share = -expm1(-span_s / settings->smooth_s);
	follower->shown = rotation_blend(follower->shown, end, share);
	if (is_near(follower->shown, end))
		follower->shown = end;
	follower->stepped_s = now_s;
	return true;
}
