// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/feed/ambisonics.h"

/* Gauss-Legendre rings, which integrate the product of two harmonics exactly. */
#define RING_POINTS 8

static const struct {
	double height, weight;
} rings[] = {
	{ -0.8611363115940526, 0.3478548451374538 },
	{ -0.3399810435848563, 0.6521451548625461 },
	{ 0.3399810435848563, 0.6521451548625461 },
	{ 0.8611363115940526, 0.3478548451374538 },
};

void ambisonics_encode(double gain[AMBISONICS_CHANNELS], struct vector v)
{
	double x = v.x, y = v.y, z = v.z;
	const double harmonic[AMBISONICS_CHANNELS] = {
		1,
		y,
		z,
		x,
		sqrt(3) * x * y,
		sqrt(3) * y * z,
		(3 * z * z - 1) / 2,
		sqrt(3) * x * z,
		sqrt(3) / 2 * (x * x - y * y),
		sqrt(5.0 / 8) * y * (3 * x * x - y * y),
		sqrt(15) * x * y * z,
		sqrt(3.0 / 8) * y * (5 * z * z - 1),
		z * (5 * z * z - 3) / 2,
		sqrt(3.0 / 8) * x * (5 * z * z - 1),
		sqrt(15) / 2 * z * (x * x - y * y),
		sqrt(5.0 / 8) * x * (x * x - 3 * y * y),
	};

	memcpy(gain, harmonic, sizeof(harmonic));
}

/* @mean[i][j] receives the mean of harmonic i in the room times j at the head. */
static void correlate(double mean[][AMBISONICS_CHANNELS], struct pose pose)
{
	double room[AMBISONICS_CHANNELS], head[AMBISONICS_CHANNELS];

	for (u32 point = 0; point < ARRAY_SIZE(rings) * RING_POINTS; point++) {
		u32 ring = point / RING_POINTS;
		double weight = rings[ring].weight / (2 * RING_POINTS);
		struct vector v = vector_from_angles(
			360.0 * point / RING_POINTS,
			asin(rings[ring].height) / RADIANS_PER_DEGREE);

		ambisonics_encode(room, v);
		ambisonics_encode(head, pose_view(pose, v));
		for (int i = 0; i < AMBISONICS_CHANNELS; i++)
			for (int j = 0; j < AMBISONICS_CHANNELS; j++)
				mean[i][j] += weight * room[i] * head[j];
	}
}

void ambisonics_turn(struct matrix *turned, const struct matrix *decoder,
		     struct pose pose)
{
	double mean[AMBISONICS_CHANNELS][AMBISONICS_CHANNELS] = { 0 };

	correlate(mean, pose);
	memset(turned->data, 0, matrix_size(turned) * sizeof(float));
	for (u32 path = 0; path < matrix_paths(turned); path++) {
		u32 input = path / PINNA_EARS, order = (u32)sqrt(input);
		float *sum = matrix_path(turned, path);

		for (u32 j = order * order; j < (order + 1) * (order + 1);
		     j++) {
			float gain = (float)((2 * order + 1) * mean[input][j]);
			const float *taps = matrix_path(
				decoder, j * PINNA_EARS + path % PINNA_EARS);

			for (u32 i = 0; i < turned->taps; i++)
				sum[i] += gain * taps[i];
		}
	}
}
