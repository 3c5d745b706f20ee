// SPDX-License-Identifier: GPL-2.0-or-later
#include "track/rotation.h"

/* Below this, a sine or cosine is rounding noise. */
#define TINY 1e-9

static struct rotation about(struct vector axis, double angle_deg)
{
	double half = fmod(angle_deg, 720) * RADIANS_PER_DEGREE / 2;

	return (struct rotation){ cos(half), vector_scale(axis, sin(half)) };
}

struct rotation rotation_from_pose(struct pose pose)
{
	struct rotation yaw = about((struct vector){ .z = 1 }, pose.yaw_deg);
	struct rotation pitch =
		about((struct vector){ .y = -1 }, pose.pitch_deg);
	struct rotation roll = about((struct vector){ .x = 1 }, pose.roll_deg);

	return rotation_combine(rotation_combine(yaw, pitch), roll);
}

static struct vector turn(struct rotation r, struct vector v)
{
	struct rotation turned = rotation_combine(r, (struct rotation){ 0, v });

	return rotation_combine(turned, rotation_inverse(r)).v;
}

/* Roll is what is left over, so it makes up for any yaw when the nose is upright. */
struct pose rotation_to_pose(struct rotation r)
{
	struct vector nose = turn(r, (struct vector){ .x = 1 });
	struct pose pose = { vector_azimuth_deg(nose),
			     vector_elevation_deg(nose), 0 };
	struct vector ear = pose_view(pose, turn(r, (struct vector){ .y = 1 }));

	pose.roll_deg = atan2(ear.z, ear.y) / RADIANS_PER_DEGREE;
	return pose;
}

struct rotation rotation_combine(struct rotation first, struct rotation second)
{
	struct vector v = vector_cross(first.v, second.v);

	v = vector_add_scaled(v, second.v, first.w);
	v = vector_add_scaled(v, first.v, second.w);
	return (struct rotation){
		first.w * second.w - vector_dot(first.v, second.v), v
	};
}

struct rotation rotation_inverse(struct rotation r)
{
	return (struct rotation){ r.w, vector_scale(r.v, -1) };
}

/* An exact half turn keeps the direction that it was written with. */
static struct rotation shortest_way(struct rotation from, struct rotation to)
{
	struct rotation way = rotation_combine(rotation_inverse(from), to);

	if (way.w < -TINY)
		return (struct rotation){ -way.w, vector_scale(way.v, -1) };
	return way;
}

static double size_deg(struct rotation r)
{
	return 2 * atan2(vector_length(r.v), r.w) / RADIANS_PER_DEGREE;
}

struct rotation rotation_from_vector(struct vector turn_deg)
{
	double angle_deg = vector_length(turn_deg);

	return angle_deg < TINY ?
		       ROTATION_NONE :
		       about(vector_scale(turn_deg, 1 / angle_deg), angle_deg);
}

struct vector rotation_to_vector(struct rotation r)
{
	struct rotation way = shortest_way(ROTATION_NONE, r);
	double sine = vector_length(way.v);

	return vector_scale(way.v, sine < TINY ? 0 : size_deg(way) / sine);
}

double rotation_angle_deg(struct rotation a, struct rotation b)
{
	return size_deg(shortest_way(a, b));
}

struct rotation rotation_blend(struct rotation from, struct rotation to,
			       double share)
{
	struct rotation way = shortest_way(from, to);
	double sine = vector_length(way.v);

	if (share >= 1 || sine < TINY)
		return to;
	return rotation_combine(from, about(vector_scale(way.v, 1 / sine),
					    share * size_deg(way)));
}
