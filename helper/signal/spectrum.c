// SPDX-License-Identifier: GPL-2.0-or-later
#include <complex.h>
#include <fftw3.h>
#include <math.h>

#include "base/alloc.h"
#include "signal/spectrum.h"

#define MAX_BIN_HZ 12
#define MIDDLE_LOW_HZ 300
#define MIDDLE_HIGH_HZ 3000
#define LEAST_MAGNITUDE 1e-10

/* No timing and no vector code: every machine then makes the same plan. */
#define PLAN_FLAGS (FFTW_ESTIMATE | FFTW_UNALIGNED)

/*
 * In place, on the @size real samples that a spectrum's bins have room for. Plans
 * take longer to make than to run, so one of each size is kept for good.
 */
static int transform(double complex *data, u32 size, bool backward)
{
	static fftw_plan plans[32][2];
	fftw_plan *plan = &plans[__ffs64(size)][backward];
	double *samples = (double *)data;

	if (!*plan && backward)
		*plan = fftw_plan_dft_c2r_1d((int)size, data, samples,
					     PLAN_FLAGS);
	else if (!*plan)
		*plan = fftw_plan_dft_r2c_1d((int)size, samples, data,
					     PLAN_FLAGS);
	if (!*plan)
		return failure_memory();
	if (backward)
		fftw_execute_dft_c2r(*plan, data, samples);
	else
		fftw_execute_dft_r2c(*plan, samples, data);
	return 0;
}

u32 spectrum_size_for(u64 taps)
{
	return taps < 2 ? 2 : 1U << fls64(taps - 1);
}

u32 spectrum_fine_size(u32 taps, u32 rate)
{
	return spectrum_size_for(max_t(u32, taps, rate / MAX_BIN_HZ));
}

double complex spectrum_at(const struct spectrum *spectrum, double hz)
{
	double at = hz / spectrum->bin_hz;
	u32 below = min_t(u32, at, spectrum->bins - 2);
	const double complex *pair = spectrum->value + below;

	if (at > spectrum->bins - 1)
		return 0;
	return pair[0] + (at - below) * (pair[1] - pair[0]);
}

double spectrum_power_at(const struct spectrum *spectrum, double hz)
{
	double at = hz / spectrum->bin_hz;
	u32 below = min_t(u32, at, spectrum->bins - 2);
	double power = spectrum_power(spectrum, below);

	if (at > spectrum->bins - 1)
		return 0;
	return power +
	       (at - below) * (spectrum_power(spectrum, below + 1) - power);
}

int spectrum_init(struct spectrum *spectrum, u32 size, u32 rate)
{
	spectrum->bins = size / 2 + 1;
	spectrum->bin_hz = (double)rate / size;
	spectrum->value = alloc_array(double complex, spectrum->bins);
	return spectrum->value ? 0 : -ENOMEM;
}

int spectrum_transform(struct spectrum *spectrum, const float *taps, u32 count,
		       u32 size, u32 rate)
{
	int err = spectrum_init(spectrum, size, rate);
	double *samples = (double *)spectrum->value;

	if (err)
		return err;
	for (u32 i = 0; i < count && i < size; i++)
		samples[i] = taps[i];
	return transform(spectrum->value, size, false);
}

int spectrum_of(struct spectrum *spectrum, const float *taps, u32 count,
		u32 rate)
{
	return spectrum_transform(spectrum, taps, count,
				  spectrum_fine_size(count, rate), rate);
}

/* As spectrum_to_taps(), but uses the spectrum up. */
static int turn_into_taps(struct spectrum *spectrum, float *taps, u32 count)
{
	const double *samples = (double *)spectrum->value;
	u32 size = spectrum_size(spectrum);
	int err = transform(spectrum->value, size, true);

	for (u32 i = 0; !err && i < count; i++)
		taps[i] = (float)(samples[i] / size);
	return err;
}

int spectrum_to_taps(const struct spectrum *spectrum, float *taps, u32 count)
{
	struct spectrum copy __free(spectrum) = { 0 };
	int err = spectrum_init(&copy, spectrum_size(spectrum), 1);

	if (err)
		return err;
	memcpy(copy.value, spectrum->value, copy.bins * sizeof(*copy.value));
	return turn_into_taps(&copy, taps, count);
}

int spectrum_filter(const struct spectrum *filter, float *taps, u32 count)
{
	struct spectrum product __free(spectrum) = { 0 };
	int err = spectrum_transform(&product, taps, count,
				     spectrum_size(filter), 1);

	if (err)
		return err;
	for (u32 i = 0; i < product.bins; i++)
		product.value[i] *= filter->value[i];
	return turn_into_taps(&product, taps, count);
}

/* The cepstrum of a minimum-phase filter is causal, so fold it onto that half. */
int spectrum_minimum_phase(struct spectrum *spectrum)
{
	double *cepstrum = (double *)spectrum->value;
	u32 size = spectrum_size(spectrum);
	int err;

	for (u32 i = 0; i < spectrum->bins; i++)
		spectrum->value[i] =
			log(fmax(cabs(spectrum->value[i]), LEAST_MAGNITUDE)) /
			size;
	err = transform(spectrum->value, size, true);
	if (err)
		return err;
	for (u32 i = 1; i < size / 2; i++) {
		cepstrum[i] *= 2;
		cepstrum[size - i] = 0;
	}
	err = transform(spectrum->value, size, false);
	for (u32 i = 0; i < spectrum->bins; i++)
		spectrum->value[i] = cexp(spectrum->value[i]);
	return err;
}

/* The power above @at bins, where bin i spans i - 1/2 to i + 1/2. */
static double power_above(const double *above, u32 bins, double at)
{
	double edge = fmin(at + 0.5, bins);
	u32 whole = min_t(u32, edge, bins - 1);

	return above[whole] +
	       (edge - whole) * (above[whole + 1] - above[whole]);
}

/* Summed from the top, where a steep fall would drown in the sum from below. */
int spectrum_smooth(struct spectrum *spectrum, double octaves)
{
	double *above __free(free) = alloc_array(double, spectrum->bins + 1);
	double ratio = exp2(octaves / 2);

	if (!above)
		return -ENOMEM;
	for (u32 i = spectrum->bins; i--;)
		above[i] = above[i + 1] + spectrum_power(spectrum, i);
	spectrum->value[0] = cabs(spectrum->value[0]);
	for (u32 i = 1; i < spectrum->bins; i++) {
		double low = i / ratio,
		       high = fmin(i * ratio, spectrum->bins - 0.5);
		double power = power_above(above, spectrum->bins, low) -
			       power_above(above, spectrum->bins, high);

		spectrum->value[i] = sqrt(fmax(power, 0) / (high - low));
	}
	return 0;
}

int spectrum_add_power(struct spectrum *sum, const float *taps, u32 count,
		       double weight)
{
	struct spectrum one __free(spectrum) = { 0 };
	int err = spectrum_transform(&one, taps, count, spectrum_size(sum), 1);

	for (u32 i = 0; !err && i < sum->bins; i++)
		sum->value[i] += weight * spectrum_power(&one, i);
	return err;
}

int spectrum_smooth_power(struct spectrum *sum, double octaves)
{
	for (u32 i = 0; i < sum->bins; i++)
		sum->value[i] = sqrt(creal(sum->value[i]));
	return spectrum_smooth(sum, octaves);
}

double spectrum_pink_power(const struct spectrum *spectrum, double low_hz,
			   double high_hz)
{
	u32 first = (u32)ceil(low_hz / spectrum->bin_hz);
	u32 end = min_t(u32, spectrum->bins, high_hz / spectrum->bin_hz + 1);
	double power = 0, weight = 0;

	for (u32 i = first; i < end; i++) {
		power += spectrum_power(spectrum, i) / i;
		weight += 1.0 / i;
	}
	return weight > 0 ? power / weight : 0;
}

double spectrum_middle_gain(const struct spectrum *spectrum)
{
	return sqrt(
		spectrum_pink_power(spectrum, MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ));
}

void spectrum_release(struct spectrum *spectrum)
{
	free(spectrum->value);
	*spectrum = (struct spectrum){ 0 };
}
