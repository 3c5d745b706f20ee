// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "design/feed/sphere.h"
#include "signal/samples.h"
#include "signal/spectrum.h"
#include "signal/units.h"

#define SPREAD_ROUNDS 300

/* The part of the band that is exact, and the room for the ringing of its edge. */
#define EXACT_BAND (5.0 / 6)
#define RINGING_TAPS 36

/* In the time that sound takes to travel so many radii, a response dies away. */
#define DECAY_RADII 8

/* Plane waves have no distance, but SOFA wants one. */
#define FAR_M 10

static struct vector unit(struct vector v)
{
	return vector_scale(v, 1 / vector_length(v));
}

static int directions_alloc(struct directions *directions, u32 count)
{
	directions->count = count;
	directions->toward = alloc_array(struct vector, count);
	return directions->toward ? 0 : -ENOMEM;
}

/* Moves a microphone, and its mirror image with it. An odd one out stays central. */
static void place_pair(struct directions *all, u32 left, struct vector to)
{
	if (left + 1 < all->count)
		all->toward[left + 1] =
			unit((struct vector){ to.x, -to.y, to.z });
	else
		to.y = 0;
	all->toward[left] = unit(to);
}

/* Where one goes if all are like charges. */
static struct vector repelled(const struct directions *all, u32 index)
{
	struct vector from = all->toward[index], to = from;
	double step = 2 * pow(all->count, -1.5);

	for (u32 i = 0; i < all->count; i++) {
		struct vector away =
			vector_add_scaled(from, all->toward[i], -1);
		double gap = vector_length(away);

		if (i != index)
			to = vector_add_scaled(to, away,
					       step / (gap * gap * gap));
	}
	return to;
}

int sphere_spread(struct directions *microphones, u32 count)
{
	int err = directions_alloc(microphones, count);

	/* A spiral around the axis of the ears is nearly even already. */
	for (u32 i = 0; !err && i < count; i += 2) {
		double y = 1 - (i + 1.0) / count, around = sqrt(1 - y * y);
		double angle = GOLDEN_ANGLE_DEG * RADIANS_PER_DEGREE * i / 2;

		place_pair(microphones, i,
			   (struct vector){ around * cos(angle), y,
					    around * sin(angle) });
	}
	for (u32 round = 0; !err && round < SPREAD_ROUNDS; round++)
		for (u32 i = 0; i < count; i += 2)
			place_pair(microphones, i, repelled(microphones, i));
	return err;
}

static void add_ring(struct directions *waves, double elevation_deg,
		     double step_deg)
{
	double around_deg = 360 * cos(elevation_deg * RADIANS_PER_DEGREE);
	u32 count = (u32)fmax(round(around_deg / step_deg), 1);

	for (u32 i = 0; i < count; i++)
		waves->toward[waves->count++] =
			vector_from_angles(360.0 * i / count, elevation_deg);
}

int sphere_grid(struct directions *waves, double step_deg, bool horizontal)
{
	u32 rings = horizontal ? 0 : (u32)lround(45 / step_deg);
	u32 most = (2 * rings + 1) * (u32)ceil(360 / step_deg);
	int err = directions_alloc(waves, most);

	if (err)
		return err;
	waves->count = 0;
	add_ring(waves, 0, step_deg);
	for (u32 ring = 1; ring <= rings; ring++) {
		add_ring(waves, 90.0 * ring / rings, 2 * step_deg);
		add_ring(waves, -90.0 * ring / rings, 2 * step_deg);
	}
	return 0;
}

/* The terms after which the series has converged, at wave number times radius @ka. */
static u32 orders_for(double ka)
{
	return (u32)(ka + 4 * cbrt(ka)) + 8;
}

/*
 * Term @order of Rayleigh's series, without its Legendre polynomial:
 * (2n + 1) i^(n - 1) / (ka^2 h'(ka)), with the Hankel function of the second kind.
 */
static double complex mode_strength(u32 order, double ka)
{
	double complex below, hankel, turn = -I;

	if (ka == 0 || order >= orders_for(ka))
		return order == 0;
	below = cexp(-I * ka) / ka;
	hankel = I * below;
	for (u32 n = 0; n < order; n++) {
		double complex above = (2 * n + 1) / ka * hankel - below;

		below = hankel;
		hankel = above;
		turn *= I;
	}
	return (2 * order + 1) * turn /
	       (ka * ka * (below - (order + 1) / ka * hankel));
}

/* @radius_taps is the time in which sound travels one radius. */
static int mode_taps(float *taps, const struct source_shape *shape, u32 order,
		     double radius_taps)
{
	struct spectrum mode __free(spectrum) = { 0 };
	double delay = RINGING_TAPS + ceil(radius_taps);
	int err = spectrum_init(&mode, spectrum_size_for(2ULL * shape->taps),
				shape->rate);

	if (err)
		return err;
	for (u32 bin = 0; bin < mode.bins; bin++) {
		double part = bin / (mode.bins - 1.0), omega = M_PI * part;
		double edge = (part - EXACT_BAND) / (1 - EXACT_BAND);

		mode.value[bin] = mode_strength(order, omega * radius_taps) *
				  cexp(-I * omega * delay) * hann_fall(edge);
	}
	return spectrum_to_taps(&mode, taps, shape->taps);
}

static void sum_modes(float *restrict response, const float *restrict modes,
		      u32 orders, size_t taps, double cosine)
{
	double legendre = 1, below = 0;

	for (u32 n = 0; n < orders; n++, modes += taps) {
		double above =
			((2 * n + 1) * cosine * legendre - n * below) / (n + 1);

		for (size_t tap = 0; tap < taps; tap++)
			response[tap] += (float)legendre * modes[tap];
		below = legendre;
		legendre = above;
	}
}

int sphere_responses(struct source *source,
		     const struct directions *microphones,
		     const struct directions *waves, double radius_m, u32 rate)
{
	double radius_taps = radius_m / SOUND_M_PER_S * rate;
	const struct source_shape shape = {
		.kind = SOURCE_HEAD,
		.rate = rate,
		.count = waves->count,
		.receivers = microphones->count,
		.taps = 2 * RINGING_TAPS + (u32)(DECAY_RADII * radius_taps),
	};
	u32 orders = orders_for(M_PI * radius_taps);
	size_t taps = shape.taps;
	float *modes __free(free) = alloc_array(float, (orders * taps));
	int err = modes ? source_alloc(source, &shape) : -ENOMEM;

	for (u32 n = 0; !err && n < orders; n++)
		err = mode_taps(modes + n * taps, &shape, n, radius_taps);
	for (u32 i = 0; !err && i < waves->count; i++) {
		struct vector wave = waves->toward[i];

		source->position[i] = (struct position){
			(float)vector_azimuth_deg(wave),
			(float)vector_elevation_deg(wave),
			FAR_M,
		};
		for (u32 m = 0; m < microphones->count; m++)
			sum_modes(source_response(source, i, m), modes, orders,
				  taps,
				  vector_dot(wave, microphones->toward[m]));
	}
	return err;
}
