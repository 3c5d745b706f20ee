/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * From the poses that a tracker reports to those that the card is given:
 * inversion, recentring, drift, prediction, smoothing, pacing and the glide back.
 * There is no clock here; times are the caller's, in seconds, and never decrease.
 */
#ifndef PINNA_TRACK_FOLLOWER_H
#define PINNA_TRACK_FOLLOWER_H

#include "base/types.h"
#include "track/packet.h"
#include "track/rotation.h"

/* A head that has turned by less than this is still. */
#define FOLLOWER_STILL_DEG 0.05

/* How long the glide back to the front takes. */
#define FOLLOWER_GLIDE_S 1.0

/* FOLLOWER_AUTO goes by what the tracker is. */
enum follower_switch {
	FOLLOWER_AUTO,
	FOLLOWER_ON,
	FOLLOWER_OFF,
};

/**
 * struct follower_settings - how to follow
 * @interval_s: the least time between two steps
 * @smooth_s: the time constant of the smoothing, or 0
 * @timeout_s: the silence after which the glide back starts, or 0 for never
 * @invert_yaw: the tracker counts it the other way
 * @invert_pitch: likewise
 * @invert_roll: likewise
 * @inverse: it sends the inverse of the whole rotation
 * @predict: an &enum follower_switch: whether to turn on between poses
 * @drift: likewise: whether the front moves to where the head rests
 */
struct follower_settings {
	double interval_s;
	double smooth_s;
	double timeout_s;
	bool invert_yaw;
	bool invert_pitch;
	bool invert_roll;
	bool inverse;
	u32 predict;
	u32 drift;
};

/**
 * struct follower - a head being followed
 * @settings: how
 * @reported: the tracker's last word, after inversion
 * @speed: at which that turns about its own axes, in degrees a second; 0 not to predict
 * @heading: the yaw that counts as the front
 * @tilt: how the sensor sits on a level head
 * @shown: the result of the last step
 * @reported_s: when @reported came
 * @stepped_s: when the last step was made
 * @lost_s: when the tracker went, or INFINITY
 * @resting_deg: the yaw near which the head has stayed
 * @resting_s: since when
 * @wants_centre: the next report is the front
 */
struct follower {
	struct follower_settings settings;
	struct rotation reported;
	struct vector speed;
	struct rotation heading;
	struct rotation tilt;
	struct rotation shown;
	double reported_s;
	double stepped_s;
	double lost_s;
	double resting_deg;
	double resting_s;
	bool wants_centre;
};

void follower_init(struct follower *follower,
		   const struct follower_settings *settings);

/* Takes the pose of a good @packet; it replaces any that no step has used. */
void follower_report(struct follower *follower, const struct packet *packet,
		     double now_s);

/* The same for a tracker that has changed its reference. The head stays where it was. */
void follower_report_anew(struct follower *follower,
			  const struct packet *packet, double now_s);

/* The tracker has gone, so the glide starts now. */
void follower_lose(struct follower *follower, double now_s);

/* Makes the present pose the front; if the tracker is silent, its next one. */
void follower_recentre(struct follower *follower, double now_s);

/* When to call follower_step() if no report comes first; INFINITY for never. */
double follower_due_s(const struct follower *follower, double now_s);

/* Moves @follower->shown, if it is time to; returns whether it has moved. */
bool follower_step(struct follower *follower, double now_s);

/* Whether @follower->shown is anywhere but at the front. */
bool follower_is_turned(const struct follower *follower);

#endif
