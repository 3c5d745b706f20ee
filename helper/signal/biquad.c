// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "signal/biquad.h"

/* A decay is cut here, before it turns into slow denormal numbers. */
#define NEGLIGIBLE 1e-30

/* The analogue prototype: the factors of s^2, s and 1, with the corner at s = j. */
static struct biquad prototype(enum biquad_type type, double q, double gain_db)
{
	double a = pow(10, gain_db / 40), slope = sqrt(a) / q;

	switch (type) {
	case BIQUAD_PEAK:
		return (struct biquad){ { 1, a / q, 1 },
					{ 1, 1 / (a * q), 1 } };
	case BIQUAD_LOW_SHELF:
		return (struct biquad){ { a, a * slope, a * a },
					{ a, slope, 1 } };
	case BIQUAD_HIGH_SHELF:
		return (struct biquad){ { a * a, a * slope, a },
					{ 1, slope, a } };
	case BIQUAD_LOW_PASS:
		return (struct biquad){ { 0, 0, 1 }, { 1, 1 / q, 1 } };
	case BIQUAD_HIGH_PASS:
		return (struct biquad){ { 1, 0, 0 }, { 1, 1 / q, 1 } };
	case BIQUAD_BAND_PASS:
		return (struct biquad){ { 0, 1 / q, 0 }, { 1, 1 / q, 1 } };
	case BIQUAD_NOTCH:
		return (struct biquad){ { 1, 0, 1 }, { 1, 1 / q, 1 } };
	/* Each has a zero that cancels one of its two poles. */
	case BIQUAD_LOW_PASS_1:
		return (struct biquad){ { 0, 1, 1 }, { 1, 2, 1 } };
	case BIQUAD_HIGH_PASS_1:
		return (struct biquad){ { 1, 1, 0 }, { 1, 2, 1 } };
	default:
		return (struct biquad){ { 1, -1 / q, 1 }, { 1, 1 / q, 1 } };
	}
}

/* The bilinear transform, warped by @k so that the corner stays in its place. */
static void to_digital(double *factor, double k)
{
	double square = factor[0], linear = factor[1] * k,
	       constant = factor[2] * k * k;

	factor[0] = square + linear + constant;
	factor[1] = 2 * (constant - square);
	factor[2] = square - linear + constant;
}

struct biquad biquad_make(enum biquad_type type, double hz, double q,
			  double gain_db, u32 rate)
{
	struct biquad biquad = prototype(type, q, gain_db);
	double k = tan(M_PI * hz / rate);

	to_digital(biquad.b, k);
	to_digital(biquad.a, k);
	return biquad;
}

double complex biquad_response(const struct biquad *biquad, double hz, u32 rate)
{
	double complex delay = cexp(-2 * I * M_PI * hz / rate);
	const double *b = biquad->b, *a = biquad->a;

	return (b[0] + delay * (b[1] + delay * b[2])) /
	       (a[0] + delay * (a[1] + delay * a[2]));
}

void biquad_run(const struct biquad *biquad, float *samples, size_t count)
{
	const double *b = biquad->b, *a = biquad->a;
	double first = 0, second = 0, scale = 1 / a[0];

	for (size_t i = 0; i < count; i++) {
		double in = samples[i], out = (b[0] * in + first) * scale;

		if (fabs(out) < NEGLIGIBLE)
			out = 0;
		first = b[1] * in - a[1] * out + second;
		second = b[2] * in - a[2] * out;
		samples[i] = (float)out;
	}
}
