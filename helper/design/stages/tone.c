// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "design/source/survey.h"
#include "design/stages/loudness.h"
#include "design/stages/tone.h"
#include "signal/biquad.h"
#include "signal/samples.h"

/* Long enough for third octaves from 200 Hz. */
#define KERNEL_S 0.02

/* Above this a measurement shows its loudspeaker and its anti-alias filter. */
#define TOP_HZ 16000
#define TOP_OF_RATE 0.44

/* Under this neither the pinna nor the ear canal adds anything. */
#define EAR_GAIN_HZ 700

/* Nothing is lifted by over 18 dB against the middle frequencies. */
#define MAX_BOOST 8

/* The new bass is in phase over this ratio to either side of the crossover. */
#define JOIN_RATIO 1.3

/* It may lead the onset by this much phase; else it is inverted and lags. */
#define JOIN_LEAD_RADIANS 0.3

/* The balance leaves 1 dB alone, since that much may be a cue. */
#define BALANCE_SLACK 1.12
#define BALANCE_LOW_HZ 100

/* Past this spread no one gain suits both noise and speech; a shelf may help. */
#define TEMPER_SPREAD_DB 2
#define TEMPER_MAX_DB 2
#define TEMPER_HZ 900

int tone_shape(struct matrix *matrix, const struct spectrum *gain)
{
	struct spectrum phased __free(spectrum) = { 0 };
	u32 taps = min_t(u32, KERNEL_S * matrix->rate, spectrum_size(gain) / 2);
	float *kernel __free(free) = alloc_array(float, taps);
	int err = spectrum_init(&phased, spectrum_size(gain), matrix->rate);

	if (err || !kernel)
		return -ENOMEM;
	memcpy(phased.value, gain->value, gain->bins * sizeof(*gain->value));
	err = spectrum_minimum_phase(&phased);
	if (!err)
		err = spectrum_to_taps(&phased, kernel, taps);
	if (err)
		return err;
	fade_out(kernel + taps / 2, taps - taps / 2);
	return matrix_convolve(matrix, (const float *[]){ kernel, kernel },
			       taps);
}

/* The magnitude at @bin, but held level outside the band from @low_hz to the top. */
static double held(const struct spectrum *spectrum, u32 bin, double low_hz)
{
	u32 top = (u32)fmin(TOP_HZ / spectrum->bin_hz,
			    TOP_OF_RATE * spectrum_size(spectrum));

	return cabs(spectrum->value[clamp_t(u32, bin, low_hz / spectrum->bin_hz,
					    top)]);
}

int tone_equalise(struct matrix *matrix, const struct spectrum *diffuse,
		  bool keep_ear_gain)
{
	u32 top = keep_ear_gain ? (u32)(EAR_GAIN_HZ / diffuse->bin_hz) :
				  diffuse->bins;
	struct spectrum gain __free(spectrum) = { 0 };
	double least = spectrum_middle_gain(diffuse) / MAX_BOOST;
	double low_hz = survey_bass_limit_hz(diffuse);
	int err = spectrum_init(&gain, spectrum_size(diffuse), matrix->rate);

	if (err)
		return err;
	if (!(least > 0))
		return failure(
			ENODATA,
			"is silent at middle frequencies; use another file");
	for (u32 i = 0; i < gain.bins; i++)
		gain.value[i] =
			1 /
			fmax(held(diffuse, min_t(u32, i, top), low_hz), least);
	return tone_shape(matrix, &gain);
}

int tone_invert(struct matrix *matrix, const struct spectrum *magnitude,
		double low_hz, double max_change)
{
	struct spectrum gain __free(spectrum) = { 0 };
	double level = spectrum_middle_gain(magnitude);
	int err = spectrum_init(&gain, spectrum_size(magnitude), matrix->rate);

	if (err || !(level > 0))
		return err;
	for (u32 i = 0; i < gain.bins; i++)
		gain.value[i] = 1 / clamp_t(double,
					    held(magnitude, i, low_hz) / level,
					    1 / max_change, max_change);
	return tone_shape(matrix, &gain);
}

static double onset_s(const struct matrix *matrix, u32 path)
{
	return (double)onset_of(matrix_path(matrix, path), matrix->taps) /
	       matrix->rate;
}

/* A path's mean response around @hz, as if its onset were at time zero. */
static int join_response(const struct matrix *matrix, u32 path, double hz,
			 double complex *sum)
{
	struct spectrum spectrum __free(spectrum) = { 0 };
	int err = spectrum_of(&spectrum, matrix_path(matrix, path),
			      matrix->taps, matrix->rate);
	double step = 2 * M_PI * spectrum.bin_hz * onset_s(matrix, path);

	*sum = 0;
	if (err)
		return err;
	for (u32 i = (u32)(hz / JOIN_RATIO / spectrum.bin_hz);
	     i * spectrum.bin_hz < hz * JOIN_RATIO; i++)
		*sum += spectrum.value[i] * cexp(I * step * i);
	return 0;
}

/* A Linkwitz-Riley crossover, whose halves are in phase, from an impulse to the path. */
static int cross_over(struct matrix *matrix, u32 path, double hz, double time_s,
		      float polarity)
{
	struct biquad low =
		biquad_make(BIQUAD_LOW_PASS, hz, M_SQRT1_2, 0, matrix->rate);
	struct biquad high =
		biquad_make(BIQUAD_HIGH_PASS, hz, M_SQRT1_2, 0, matrix->rate);
	float *bass __free(free) = alloc_array(float, matrix->taps);
	float *taps = matrix_path(matrix, path);

	if (!bass)
		return -ENOMEM;
	/* The new bass stays where it is when a speaker moves. */
	if (peak_of(taps, matrix->taps) == 0 ||
	    matrix->slot[path / PINNA_EARS] == SLOT_PROBE)
		polarity = 0;
	bass[clamp_t(long, lround(time_s * matrix->rate), 0,
		     matrix->taps - 1)] = polarity;
	for (int pass = 0; pass < 2; pass++) {
		biquad_run(&low, bass, matrix->taps);
		biquad_run(&high, taps, matrix->taps);
	}
	for (u32 i = 0; i < matrix->taps; i++)
		taps[i] += bass[i];
	return 0;
}

/*
 * The measuring loudspeaker turns the phase near its limit, by any amount. So the
 * impulses take one polarity and delay that undo that, and each path's own share
 * on top, which is the bass's interaural delay.
 */
int tone_restore_bass(struct matrix *matrix, double limit_hz)
{
	double complex join[PINNA_MAX_INPUTS * PINNA_EARS], all = 0;
	double lag, turns;
	int err = 0;

	for (u32 path = 0; !err && path < matrix_paths(matrix); path++) {
		err = join_response(matrix, path, limit_hz, &join[path]);
		if (matrix->slot[path / PINNA_EARS] != SLOT_PROBE)
			all += join[path];
	}
	turns = floor((JOIN_LEAD_RADIANS - carg(all)) / M_PI);
	lag = -carg(all) - turns * M_PI;
	for (u32 path = 0; !err && path < matrix_paths(matrix); path++) {
		double late_s = (lag - carg(join[path] * conj(all))) /
				(2 * M_PI * limit_hz);

		err = cross_over(matrix, path, limit_hz,
				 onset_s(matrix, path) + late_s,
				 turns == 0 ? 1 : -1);
	}
	return err;
}

/* The RMS magnitude over both ears and all speakers but LFE, to within a factor. */
static int mean_magnitude(struct spectrum *mean, const struct matrix *matrix)
{
	u32 size = spectrum_fine_size(matrix->taps, matrix->rate);
	int err = spectrum_init(mean, size, matrix->rate);

	for (u32 path = 0; !err && path < matrix_paths(matrix); path++)
		if (matrix_is_full_range(matrix, path / PINNA_EARS))
			err = spectrum_add_power(mean,
						 matrix_path(matrix, path),
						 matrix->taps, 1);
	return err ? err : spectrum_smooth_power(mean, 1.0 / 3);
}

int tone_balance(struct matrix *matrix)
{
	struct spectrum mean __free(spectrum) = { 0 };
	struct spectrum gain __free(spectrum) = { 0 };
	int err = mean_magnitude(&mean, matrix);
	double level;

	if (!err)
		err = spectrum_init(&gain, spectrum_size(&mean), matrix->rate);
	if (err)
		return err;
	level = spectrum_middle_gain(&mean);
	for (u32 i = 0; i < gain.bins; i++) {
		double now =
			fmax(held(&mean, i, BALANCE_LOW_HZ), level / MAX_BOOST);

		gain.value[i] = now > 0 ? fmin(fmax(now, level / BALANCE_SLACK),
					       level * BALANCE_SLACK) /
						  now :
					  1;
	}
	return tone_shape(matrix, &gain);
}

int tone_temper(struct matrix *matrix)
{
	double spread_db = 0;
	int err = loudness_spread(matrix, &spread_db);
	struct biquad shelf;

	if (err || !(spread_db > TEMPER_SPREAD_DB))
		return err;
	shelf = biquad_make(BIQUAD_HIGH_SHELF, TEMPER_HZ, 0.5,
			    -fmin(spread_db - TEMPER_SPREAD_DB, TEMPER_MAX_DB),
			    matrix->rate);
	matrix_run_biquad(matrix, &shelf);
	return 0;
}
