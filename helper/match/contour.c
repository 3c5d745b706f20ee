// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "match/contour.h"
#include "signal/units.h"

#define KILOHERTZ_POINT 160

/* The Gaussian is cut at this many sigmas. */
#define SIGMAS 4
#define MAX_REACH (SIGMAS * CONTOUR_PER_OCTAVE / 6)

static double point_of(double hz)
{
	return KILOHERTZ_POINT + CONTOUR_PER_OCTAVE * log2(hz / 1000);
}

double contour_hz(u32 point)
{
	static double hz[CONTOUR_POINTS];

	if (hz[point] == 0)
		hz[point] = 1000 * exp2(((double)point - KILOHERTZ_POINT) /
					CONTOUR_PER_OCTAVE);
	return hz[point];
}

struct span contour_span(double low_hz, double high_hz)
{
	return (struct span){ (u32)ceil(point_of(low_hz)),
			      (u32)point_of(high_hz) + 1 };
}

struct span contour_cues(void)
{
	return contour_span(1000, 15000);
}

struct span contour_reference(void)
{
	return contour_span(200, 1000);
}

double contour_at(const struct contour *contour, double hz)
{
	double at = fmin(point_of(fmax(hz, contour_hz(0))), CONTOUR_POINTS - 1);
	u32 below = min_t(u32, fmax(at, 0), CONTOUR_POINTS - 2);

	return contour->db[below] +
	       (at - below) * (contour->db[below + 1] - contour->db[below]);
}

static void smooth(struct contour *contour, const double *power, double sigma)
{
	int reach = min_t(int, lround(SIGMAS * sigma), MAX_REACH);
	double kernel[MAX_REACH + 1] = { 0 };

	for (int i = 0; i <= reach; i++)
		kernel[i] = exp(-0.5 * i * i / (sigma * sigma));
	for (int point = 0; point < CONTOUR_POINTS; point++) {
		int last = min_t(int, point + reach, CONTOUR_POINTS - 1);
		double sum = 0, weight = 0;

		for (int i = max_t(int, point - reach, 0); i <= last; i++) {
			sum += kernel[abs(i - point)] * power[i];
			weight += kernel[abs(i - point)];
		}
		contour->db[point] =
			10 * log10f((float)(sum / weight + POWER_FLOOR));
	}
}

int contour_of_spectrum(struct contour *contour, struct spectrum *spectrum,
			double sigma_octaves)
{
	/* So that no bin falls between two points. */
	int err = spectrum_smooth(spectrum, 1.0 / CONTOUR_PER_OCTAVE);
	double top_hz = (spectrum->bins - 1) * spectrum->bin_hz;
	double power[CONTOUR_POINTS];

	if (err)
		return err;
	for (u32 i = 0; i < CONTOUR_POINTS; i++)
		power[i] = spectrum_power_at(spectrum,
					     fmin(contour_hz(i), top_hz));
	smooth(contour, power, sigma_octaves * CONTOUR_PER_OCTAVE);
	return 0;
}

int contour_of_source(struct contour *contour, const struct source *source,
		      u32 ear, double sigma_octaves)
{
	const struct source_shape *shape = &source->shape;
	u32 size = spectrum_fine_size(shape->taps, shape->rate);
	struct spectrum sum __free(spectrum) = { 0 };
	int err = spectrum_init(&sum, size, shape->rate);

	for (u32 i = 0; !err && i < shape->count; i++)
		err = spectrum_add_power(&sum, source_response(source, i, ear),
					 shape->taps, 1.0 / shape->count);
	if (err)
		return err;
	for (u32 i = 0; i < sum.bins; i++)
		sum.value[i] = sqrt(creal(sum.value[i]));
	return contour_of_spectrum(contour, &sum, sigma_octaves);
}

double contour_mean(const struct contour *contour, struct span span)
{
	double sum = 0;

	for (u32 i = span.first; i < span.end; i++)
		sum += contour->db[i];
	return sum / (span.end - span.first);
}

double contour_level(const struct contour *contour)
{
	struct span span = contour_reference();
	double sum = 0, weight = 0;

	for (u32 i = span.first; i < span.end; i++) {
		sum += contour_hz(i) * exp10f(contour->db[i] / 20);
		weight += contour_hz(i);
	}
	return gain_to_db(sum / weight);
}

void contour_shift(struct contour *contour, double db)
{
	for (u32 i = 0; i < CONTOUR_POINTS; i++)
		contour->db[i] += (float)db;
}

void contour_add(struct contour *sum, const struct contour *other,
		 double weight)
{
	for (u32 i = 0; i < CONTOUR_POINTS; i++)
		sum->db[i] += (float)weight * other->db[i];
}

double contour_distance(const struct contour *one, const struct contour *other,
			struct span span)
{
	double sum = 0;

	for (u32 i = span.first; i < span.end; i++) {
		double difference = one->db[i] - other->db[i];

		sum += difference * difference;
	}
	return sqrt(sum / (span.end - span.first));
}

double contour_correlation(const struct contour *one,
			   const struct contour *other, struct span span)
{
	double mean_a = contour_mean(one, span),
	       mean_b = contour_mean(other, span);
	double ab = 0, aa = 0, bb = 0;

	for (u32 i = span.first; i < span.end; i++) {
		double a = one->db[i] - mean_a, b = other->db[i] - mean_b;

		ab += a * b;
		aa += a * a;
		bb += b * b;
	}
	return aa * bb > 0 ? ab / sqrt(aa * bb) : 0;
}
