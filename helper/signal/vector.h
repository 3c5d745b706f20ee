/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Directions as in SOFA: x to the front, y to the left, z up. */
#ifndef PINNA_SIGNAL_VECTOR_H
#define PINNA_SIGNAL_VECTOR_H

#include <math.h>

#define RADIANS_PER_DEGREE (M_PI / 180)
#define GOLDEN_ANGLE_DEG 137.50776405

struct vector {
	double x, y, z;
};

static inline struct vector vector_from_angles(double azimuth_deg,
					       double elevation_deg)
{
	double azimuth = azimuth_deg * RADIANS_PER_DEGREE;
	double elevation = elevation_deg * RADIANS_PER_DEGREE;

	return (struct vector){ cos(elevation) * cos(azimuth),
				cos(elevation) * sin(azimuth), sin(elevation) };
}

/* One of @count points on a spiral that covers the sphere evenly. */
static inline struct vector vector_on_spiral(unsigned int point,
					     unsigned int count)
{
	double height = (2.0 * point + 1) / count - 1;

	return vector_from_angles(point * GOLDEN_ANGLE_DEG,
				  asin(height) / RADIANS_PER_DEGREE);
}

static inline double vector_azimuth_deg(struct vector v)
{
	return atan2(v.y, v.x) / RADIANS_PER_DEGREE;
}

static inline double vector_elevation_deg(struct vector v)
{
	return atan2(v.z, hypot(v.x, v.y)) / RADIANS_PER_DEGREE;
}

static inline struct vector vector_scale(struct vector v, double factor)
{
	return (struct vector){ v.x * factor, v.y * factor, v.z * factor };
}

/* @a + @factor * @b */
static inline struct vector vector_add_scaled(struct vector a, struct vector b,
					      double factor)
{
	return (struct vector){ a.x + factor * b.x, a.y + factor * b.y,
				a.z + factor * b.z };
}

static inline double vector_dot(struct vector a, struct vector b)
{
	return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct vector vector_cross(struct vector a, struct vector b)
{
	return (struct vector){ a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z,
				a.x * b.y - a.y * b.x };
}

static inline double vector_length(struct vector v)
{
	return sqrt(vector_dot(v, v));
}

static inline double vector_angle_deg(struct vector a, struct vector b)
{
	return atan2(vector_length(vector_cross(a, b)), vector_dot(a, b)) /
	       RADIANS_PER_DEGREE;
}

#endif
