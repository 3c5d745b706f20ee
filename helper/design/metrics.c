// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "design/metrics.h"
#include "signal/samples.h"
#include "signal/spectrum.h"
#include "signal/units.h"

#define LOW_HZ 200
#define HIGH_HZ 8000
#define LFE_LOW_HZ 20
#define LFE_HIGH_HZ 80

/* A sound has arrived when it is within 20 dB of its peak. */
#define ARRIVAL_RATIO 0.1F

/* The direct sound is what lies this close to the arrival; the rest fades out. */
#define DIRECT_S 0.003
#define FADE_S 0.001

/* Above this the ear no longer follows the waveform, and phase is ambiguous. */
#define LEAD_HIGH_HZ 1500
#define LEAD_MAX_US 1200
#define LEAD_STEP_US 2

static int direct_spectrum(struct spectrum *spectrum,
			   const struct matrix *matrix, u32 path, u32 arrival)
{
	u32 reach = (u32)((DIRECT_S + FADE_S) * matrix->rate);
	u32 first = arrival > reach ? arrival - reach : 0;
	u32 count = min_t(u32, arrival + reach, matrix->taps) - first;
	float *direct __free(free) = alloc_array(float, count);

	if (!direct)
		return -ENOMEM;
	for (u32 i = 0; i < count; i++) {
		double away_s =
			fabs((double)first + i - arrival) / matrix->rate;

		direct[i] = (float)(matrix_path(matrix, path)[first + i] *
				    hann_fall((away_s - DIRECT_S) / FADE_S));
	}
	return spectrum_of(spectrum, direct, count, matrix->rate);
}

/* The lag of the greatest cross-correlation. */
static double find_lead_us(const struct spectrum *left,
			   const struct spectrum *right)
{
	u32 bins = (u32)(LEAD_HIGH_HZ / left->bin_hz);
	double best = 0, lead_us = NAN;

	for (int us = -LEAD_MAX_US; us <= LEAD_MAX_US; us += LEAD_STEP_US) {
		double complex step = cexp(2e-6 * M_PI * I * left->bin_hz * us);
		double complex turn = step;
		double sum = 0;

		for (u32 i = 1; i <= bins; i++, turn *= step)
			sum += creal(right->value[i] * conj(left->value[i]) *
				     turn);
		if (sum > best) {
			best = sum;
			lead_us = us;
		}
	}
	return lead_us;
}

static int measure_direct(struct input_metrics *metrics,
			  const struct matrix *matrix, u32 input)
{
	struct spectrum left __free(spectrum) = { 0 };
	struct spectrum right __free(spectrum) = { 0 };
	u32 path = input * PINNA_EARS;
	u32 arrival = onset_of_pair(matrix_path(matrix, path),
				    matrix_path(matrix, path + 1), matrix->taps,
				    ARRIVAL_RATIO);
	int err = direct_spectrum(&left, matrix, path, arrival);

	if (!err)
		err = direct_spectrum(&right, matrix, path + 1, arrival);
	if (err)
		return err;
	metrics->arrival_ms = 1000.0 * arrival / matrix->rate;
	metrics->lead_us = find_lead_us(&left, &right);
	metrics->level_difference_db =
		power_to_db(spectrum_pink_power(&left, LOW_HZ, HIGH_HZ) /
			    spectrum_pink_power(&right, LOW_HZ, HIGH_HZ));
	return 0;
}

static int measure_input(struct input_metrics *metrics,
			 const struct matrix *matrix, u32 input)
{
	bool lfe = matrix->slot[input] == PINNA_SLOT_LFE;
	double power = 0, peak = 0;

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		struct spectrum spectrum __free(spectrum) = { 0 };
		int err = spectrum_of(&spectrum,
				      matrix_path(matrix,
						  input * PINNA_EARS + ear),
				      matrix->taps, matrix->rate);

		if (err)
			return err;
		power += spectrum_pink_power(&spectrum,
					     lfe ? LFE_LOW_HZ : LOW_HZ,
					     lfe ? LFE_HIGH_HZ : HIGH_HZ);
		for (u32 i = 0; i < spectrum.bins; i++)
			peak = fmax(peak, spectrum_power(&spectrum, i));
	}
	*metrics = (struct input_metrics){ power_to_db(power / PINNA_EARS),
					   power_to_db(peak), NAN, NAN, NAN };
	return lfe || peak <= 0 ? 0 : measure_direct(metrics, matrix, input);
}

int metrics_of_matrix(struct metrics *metrics, const struct matrix *matrix)
{
	double sum[PINNA_EARS] = { 0 };

	metrics->peak_gain_db = -INFINITY;
	for (u32 input = 0; input < matrix->inputs; input++) {
		int err = measure_input(&metrics->input[input], matrix, input);

		if (err)
			return err;
		metrics->peak_gain_db =
			fmax(metrics->peak_gain_db,
			     metrics->input[input].peak_gain_db);
	}
	for (u32 path = 0; path < matrix_paths(matrix); path++)
		for (u32 i = 0; i < matrix->taps; i++)
			sum[path % PINNA_EARS] +=
				fabsf(matrix_path(matrix, path)[i]);
	metrics->worst_case_gain_db = gain_to_db(fmax(sum[0], sum[1]));
	return 0;
}
