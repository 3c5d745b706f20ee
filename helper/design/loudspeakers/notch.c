// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "design/loudspeakers/notch.h"
#include "signal/biquad.h"
#include "signal/spectrum.h"

#define DIRECT_S 0.005
#define SMOOTHING_OCTAVES (1.0 / 48)
#define PEAK_LOW_HZ 3000
#define PEAK_HIGH_HZ 5000
#define TOP_HZ 16000

/* Narrow and deep: the power rises by 5 dB on both sides, within a quarter octave. */
#define MIN_RISE 3.16
#define REACH 1.19

#define CUT_DB (-10)
#define CUT_Q 8

/* Whether the power rises enough from @bin towards @end before it falls lower. */
static bool rises(const struct spectrum *gain, u32 bin, u32 end)
{
	double bottom = spectrum_power(gain, bin);

	while (bin != end) {
		bin = bin < end ? bin + 1 : bin - 1;
		if (spectrum_power(gain, bin) < bottom)
			return false;
		if (spectrum_power(gain, bin) > MIN_RISE * bottom)
			return true;
	}
	return false;
}

static void pick(struct notches *notches, const struct spectrum *gain)
{
	u32 top = min_t(u32, TOP_HZ / gain->bin_hz, 0.95 * gain->bins);
	u32 peak = (u32)(PEAK_LOW_HZ / gain->bin_hz), found = 0;

	for (u32 i = peak; i < top && i * gain->bin_hz < PEAK_HIGH_HZ; i++)
		if (spectrum_power(gain, i) > spectrum_power(gain, peak))
			peak = i;
	for (u32 i = peak; i < top && found < NOTCHES; i++)
		if (rises(gain, i, (u32)(i / REACH)) &&
		    rises(gain, i, min_t(u32, i * REACH, gain->bins - 1)))
			notches->hz[found++] = i * gain->bin_hz;
}

int notches_find(struct notches *notches, const struct matrix *matrix, u32 path)
{
	struct spectrum gain __free(spectrum) = { 0 };
	u32 taps = matrix_onset(matrix) + (u32)(DIRECT_S * matrix->rate);
	int err = spectrum_of(&gain, matrix_path(matrix, path),
			      min_t(u32, taps, matrix->taps), matrix->rate);

	*notches = (struct notches){ 0 };
	if (!err)
		err = spectrum_smooth(&gain, SMOOTHING_OCTAVES);
	if (!err)
		pick(notches, &gain);
	return err;
}

double complex notches_cut(const struct notches *notches, double hz, u32 rate)
{
	double complex gain = 1;

	for (u32 i = 0; i < NOTCHES && notches->hz[i] > 0; i++) {
		struct biquad cut = biquad_make(BIQUAD_PEAK, notches->hz[i],
						CUT_Q, CUT_DB, rate);

		gain *= biquad_response(&cut, hz, rate);
	}
	return gain;
}
