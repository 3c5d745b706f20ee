// SPDX-License-Identifier: GPL-2.0-or-later
#include <complex.h>
#include <fftw3.h>
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "design/spectrum.h"

#define MAX_BIN_HZ 12

/* No timing and no vector code: every machine then makes the same plan. */
#define PLAN_FLAGS (FFTW_ESTIMATE | FFTW_UNALIGNED)

DEFINE_FREE(fftw_plan, fftw_plan, if (_T) fftw_destroy_plan(_T))

int spectrum_of(struct spectrum *spectrum, const float *taps, u32 count,
		u32 rate)
{
	fftw_plan plan __free(fftw_plan) = NULL;
	double *padded __free(free) = NULL;
	u32 size = 2;

	while (size < count || size < rate / MAX_BIN_HZ)
		size *= 2;
	spectrum->bins = size / 2 + 1;
	spectrum->bin_hz = (double)rate / size;
	spectrum->value = alloc_array(double complex, spectrum->bins);
	padded = alloc_array(double, size);
	if (!spectrum->value || !padded)
		return -ENOMEM;
	plan = fftw_plan_dft_r2c_1d((int)size, padded, spectrum->value,
				    PLAN_FLAGS);
	if (!plan)
		return failure_memory();
	for (u32 i = 0; i < count; i++)
		padded[i] = taps[i];
	fftw_execute(plan);
	return 0;
}

double spectrum_pink_power(const struct spectrum *spectrum, double low_hz,
			   double high_hz)
{
	u32 first = (u32)ceil(low_hz / spectrum->bin_hz);
	u32 end = min_t(u32, spectrum->bins, high_hz / spectrum->bin_hz + 1);
	double power = 0, weight = 0;

	for (u32 i = first; i < end; i++) {
		double complex value = spectrum->value[i];

		power += creal(value * conj(value)) / i;
		weight += 1.0 / i;
	}
	return weight > 0 ? power / weight : 0;
}

void spectrum_release(struct spectrum *spectrum)
{
	free(spectrum->value);
	*spectrum = (struct spectrum){ 0 };
}
