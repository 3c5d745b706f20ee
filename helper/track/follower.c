// SPDX-License-Identifier: GPL-2.0-or-later
#include "track/follower.h"

/* A pose is carried forward for no longer. Slower turns than this are the sensor's noise. */
#define MAX_PREDICTION_S 0.1
#define LEAST_DEG_PER_S 2

/* Between poses that come closer together, a speed would be mostly the network's jitter. */
#define LEAST_GAP_S 0.004

/* A head that keeps within so many degrees for so long faces the front, which then moves to it. */
#define RESTING_DEG 15
#define RESTING_S 10
#define DRIFT_DEG_PER_S 2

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
		.lost_s = INFINITY,
		.resting_s = INFINITY,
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

/* The head's pose, if the tracker's were @reported. */
static struct rotation head_of(const struct follower *follower,
			       struct rotation reported)
{
	struct rotation head =
		rotation_combine(rotation_inverse(follower->heading), reported);

	return rotation_combine(head, rotation_inverse(follower->tilt));
}

static bool is_inverted(const struct follower_settings *settings)
{
	return settings->invert_yaw || settings->invert_pitch ||
	       settings->invert_roll || settings->inverse;
}

static struct rotation corrected(const struct follower_settings *settings,
				 struct pose pose)
{
	pose.yaw_deg *= settings->invert_yaw ? -1 : 1;
	pose.pitch_deg *= settings->invert_pitch ? -1 : 1;
	pose.roll_deg *= settings->invert_roll ? -1 : 1;
	return settings->inverse ? rotation_inverse(rotation_from_pose(pose)) :
				   rotation_from_pose(pose);
}

static bool is_on(enum follower_switch setting, bool by_itself)
{
	return setting == FOLLOWER_AUTO ? by_itself : setting == FOLLOWER_ON;
}

/* The tracker's own is best. Without that, or with other signs, it comes from the last two poses. */
static struct vector find_speed(const struct follower *follower,
				const struct packet *packet,
				struct rotation now, double gap_s)
{
	struct vector speed = packet->speed, none = { 0 };

	if (!is_on(follower->settings.predict, packet->has_speed))
		return none;
	if (!packet->has_speed || is_inverted(&follower->settings)) {
		if (gap_s < LEAST_GAP_S || gap_s > MAX_PREDICTION_S)
			return gap_s < LEAST_GAP_S ? follower->speed : none;
		speed = vector_scale(
			rotation_to_vector(rotation_combine(
				rotation_inverse(follower->reported), now)),
			1 / gap_s);
	}
	return vector_length(speed) < LEAST_DEG_PER_S ? none : speed;
}

static void drift(struct follower *follower, double now_s, double gap_s)
{
	double yaw_deg =
		rotation_to_pose(head_of(follower, follower->reported)).yaw_deg;
	double most_deg = DRIFT_DEG_PER_S * fmin(gap_s, 1), step_deg;

	if (now_s < follower->resting_s ||
	    fabs(remainder(yaw_deg - follower->resting_deg, 360)) >
		    RESTING_DEG) {
		follower->resting_deg = yaw_deg;
		follower->resting_s = now_s;
	}
	if (now_s - follower->resting_s < RESTING_S)
		return;
	step_deg = clamp_t(double, yaw_deg, -most_deg, most_deg);
	follower->heading = rotation_combine(
		follower->heading,
		rotation_from_pose((struct pose){ .yaw_deg = step_deg }));
	follower->resting_deg -= step_deg;
}

void follower_report(struct follower *follower, const struct packet *packet,
		     double now_s)
{
	struct rotation now = corrected(&follower->settings, packet->pose);
	double gap_s = now_s - follower->reported_s;

	follower->speed = find_speed(follower, packet, now, gap_s);
	follower->reported = now;
	follower->reported_s = now_s;
	follower->lost_s = INFINITY;
	if (follower->wants_centre)
		take_centre(follower);
	if (is_on(follower->settings.drift, packet->drifts))
		drift(follower, now_s, gap_s);
}

void follower_report_anew(struct follower *follower,
			  const struct packet *packet, double now_s)
{
	struct rotation now = corrected(&follower->settings, packet->pose);
	struct rotation change =
		rotation_combine(now, rotation_inverse(follower->reported));

	follower->heading = rotation_combine(change, follower->heading);
	follower->reported = now;
	follower_report(follower, packet, now_s);
}

void follower_lose(struct follower *follower, double now_s)
{
	follower->lost_s = now_s;
}

static double glide_start_s(const struct follower *follower)
{
	if (follower->settings.timeout_s > 0 || isinf(follower->reported_s))
		return fmin(follower->lost_s,
			    follower->reported_s +
				    follower->settings.timeout_s);
	return follower->lost_s;
}

void follower_recentre(struct follower *follower, double now_s)
{
	if (now_s < glide_start_s(follower))
		take_centre(follower);
	else
		follower->wants_centre = true;
}

static bool is_predicting(const struct follower *follower, double now_s)
{
	return vector_length(follower->speed) > 0 &&
	       now_s - follower->reported_s < MAX_PREDICTION_S;
}

/* Ahead by the pose's age, and by what the smoothing and half a step will lose. */
static struct rotation predicted(const struct follower *follower, double now_s)
{
	const struct follower_settings *settings = &follower->settings;
	double ahead_s =
		fmin(now_s - follower->reported_s +
			     fmax(settings->smooth_s, settings->interval_s / 2),
		     MAX_PREDICTION_S);

	return rotation_combine(
		follower->reported,
		rotation_from_vector(vector_scale(follower->speed, ahead_s)));
}

/* Where the smoothing is heading. The glide starts and ends gently. */
static struct rotation goal(const struct follower *follower, double now_s)
{
	double glided = clamp_t(
		double, (now_s - glide_start_s(follower)) / FOLLOWER_GLIDE_S, 0,
		1);
	struct rotation head = head_of(follower, predicted(follower, now_s));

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
	return is_predicting(follower, now_s) ||
	       !is_near(follower->shown, goal(follower, now_s));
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
