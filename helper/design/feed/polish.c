// SPDX-License-Identifier: GPL-2.0-or-later
#include <lapacke.h>

#include "base/alloc.h"
#include "design/feed/polish.h"
#include "design/feed/tone.h"

/* Each path gains some of these tone bursts, of 1 cycle in its length and up. */
#define BURSTS 13

/* It looks at the bins under this frequency. */
#define POLISH_HZ 1600

/* Above this the filter is only to be left as it is. */
#define AIMED_HZ 1250

/* At any rate, bins are more than 23 Hz apart. */
#define MAX_BINS (POLISH_HZ / 23)

/* A pass neglects the bursts' negative frequencies, and the next makes up for it. */
#define PASSES 2

#define MAX_PAIRS (POLISH_MAX_CHANNELS * POLISH_MAX_CHANNELS)

/**
 * struct polish - the normal equations of all bursts of all microphones
 * @fine: gives the weights that are wanted
 * @normal: its normal equations, all brought to one level
 * @gain: of each burst at each of its bins
 * @burst: [BURSTS][taps]
 * @factor: Cholesky's lower triangle
 */
struct polish {
	struct feed_solver *fine;
	double complex normal[MAX_BINS][MAX_PAIRS];
	double complex gain[BURSTS][MAX_BINS];
	double complex *burst;
	double complex *factor;
};

/* What a delay of @frames multiplies @bin by. */
static double complex delay_at(const struct polish *polish, u32 bin, u32 frames)
{
	return cexp(-2 * I * M_PI * bin * polish->fine->tone.bin_hz * frames /
		    polish->fine->shape.rate);
}

static int make_bursts(struct polish *polish)
{
	u32 taps = polish->fine->shape.taps;
	float *window __free(free) = alloc_array(float, taps);

	polish->burst = alloc_array(double complex, (size_t)BURSTS *taps);
	if (!window || !polish->burst)
		return -ENOMEM;
	for (u32 i = 0; i < taps; i++)
		window[i] = 1 / (float)taps;
	solver_fade(window, taps);
	for (u32 at = 0; at < BURSTS * taps; at++) {
		u32 burst = at / taps, i = at % taps;

		polish->burst[at] =
			window[i] * cexp(2 * I * M_PI * (burst + 1) * i / taps);
		for (u32 bin = 0; bin < polish->fine->bins; bin++)
			polish->gain[burst][bin] +=
				polish->burst[at] * delay_at(polish, bin, i);
	}
	return 0;
}

static void add_bin(struct polish *polish, u32 bin)
{
	size_t channels = polish->fine->channels, size = BURSTS * channels;
	const struct fit *fit = &polish->fine->fit[bin];
	double complex *normal = polish->normal[bin];
	double trace = 0;

	fit_normal(fit, normal);
	for (size_t i = 0; i < channels; i++)
		trace += creal(normal[i * channels + i]);
	for (size_t i = 0; i < channels * channels; i++)
		normal[i] /= trace;
	for (size_t j = 0; j < size; j++)
		for (size_t i = j; i < size; i++)
			polish->factor[j * size + i] +=
				conj(polish->gain[i / channels][bin]) *
				polish->gain[j / channels][bin] *
				normal[j % channels * channels + i % channels];
}

int polish_create(struct polish **result, const struct profile *profile,
		  u32 rate)
{
	struct polish *polish = alloc_array(struct polish, 1);
	int size, err;

	if (!polish)
		return -ENOMEM;
	*result = polish;
	err = solver_create(&polish->fine, profile, rate, POLISH_HZ);
	if (!err)
		err = feed_tone_choose(polish->fine, profile);
	if (err)
		return err;
	size = BURSTS * (int)polish->fine->channels;
	polish->factor = alloc_array(double complex, (size_t)size *size);
	if (!polish->factor || make_bursts(polish))
		return -ENOMEM;
	for (u32 bin = 1; bin < polish->fine->bins; bin++)
		add_bin(polish, bin);
	return fit_cholesky(polish->factor, size);
}

static float *path_of(const struct polish *polish, struct matrix *matrix,
		      u32 channel, u32 ear)
{
	return matrix_path(matrix,
			   polish->fine->array->channel[channel] * PINNA_EARS +
				   ear);
}

/* Adds what is wrong at @bin to the right-hand side, @amount. */
static void add_error(const struct polish *polish, double complex *amount,
		      struct matrix *matrix, u32 ear, u32 bin)
{
	double complex pull[POLISH_MAX_CHANNELS] = { 0 };
	double complex step = delay_at(polish, bin, 1);
	u32 channels = polish->fine->channels;

	for (u32 j = 0; j < channels; j++) {
		const float *taps = path_of(polish, matrix, j, ear);
		double complex got = 0, error;

		for (u32 i = matrix->taps; i--;)
			got = got * step + taps[i];
		error = solver_weights(polish->fine, ear, bin)[j] *
				delay_at(polish, bin,
					 solver_latency(matrix->taps)) -
			got;
		for (u32 i = 0; i < channels; i++)
			pull[i] +=
				polish->normal[bin][j * channels + i] * error;
	}
	for (u32 i = 0; i < BURSTS * channels; i++)
		amount[i] += conj(polish->gain[i / channels][bin]) *
			     pull[i % channels];
}

static void polish_ear(const struct polish *polish, struct matrix *matrix,
		       u32 ear)
{
	double complex amount[BURSTS * POLISH_MAX_CHANNELS] = { 0 };
	u32 channels = polish->fine->channels;
	int size = BURSTS * (int)channels;

	for (u32 bin = 1; bin * polish->fine->tone.bin_hz < AIMED_HZ; bin++)
		add_error(polish, amount, matrix, ear, bin);
	LAPACKE_zpotrs_work(LAPACK_COL_MAJOR, 'L', size, 1, polish->factor,
			    size, amount, size);
	for (size_t burst = 0; burst < BURSTS; burst++)
		solver_bound(amount + burst * channels, channels);
	for (int at = 0; at < size; at++) {
		const double complex *burst =
			polish->burst + (size_t)(at / channels) * matrix->taps;
		float *taps = path_of(polish, matrix, at % channels, ear);

		for (u32 i = 0; i < matrix->taps; i++)
			taps[i] += (float)(2 * creal(amount[at] * burst[i]));
	}
}

int polish_apply(struct polish *polish, struct matrix *matrix, struct pose pose)
{
	int err = solver_weigh(polish->fine, pose);

	for (u32 i = 0; !err && i < PASSES * PINNA_EARS; i++)
		polish_ear(polish, matrix, i % PINNA_EARS);
	return err;
}

void polish_free(struct polish *polish)
{
	if (!polish)
		return;
	solver_free(polish->fine);
	free(polish->burst);
	free(polish->factor);
	free(polish);
}
