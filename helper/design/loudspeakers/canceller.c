// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "design/loudspeakers/canceller.h"
#include "signal/samples.h"

/* Below this band the ears hear the same whatever is done, and panning is all. */
#define BASS_LOW_HZ 60
#define BASS_HIGH_HZ 240

/* Of the mean power of G: what is weaker is noise. */
#define FLOOR 1e-4
/* Of |det G| to its greatest possible value, as a mean over the band. */
#define MIN_INDEPENDENCE 0.03

/* Cutting a filter to length adds some ripple. */
#define LIMIT_MARGIN 0.93
#define RAISE_STEP 1.3
#define MAX_RAISE 1e9
#define RAISE_SPREAD_HZ 150

static double complex turn(double frames, u32 bin, u32 size)
{
	return cexp(2 * M_PI * I * frames * bin / size);
}

int duo_of(struct duo *duo, const struct matrix *matrix, u32 input, u32 size,
	   double early)
{
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		struct spectrum *side = &duo->side[ear];
		int err = spectrum_transform(
			side, matrix_path(matrix, input * PINNA_EARS + ear),
			matrix->taps, size, matrix->rate);

		if (err)
			return err;
		for (u32 i = 0; early != 0 && i < side->bins; i++)
			side->value[i] *= turn(early, i, size);
	}
	return 0;
}

void duo_release(struct duo *duo)
{
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		spectrum_release(&duo->side[ear]);
}

static double complex g(const struct canceller *canceller, u32 ear, u32 speaker,
			u32 bin)
{
	return canceller->from[speaker].side[ear].value[bin];
}

static double speaker_power(const struct canceller *canceller, u32 speaker,
			    u32 bin)
{
	return spectrum_power(&canceller->from[speaker].side[0], bin) +
	       spectrum_power(&canceller->from[speaker].side[1], bin);
}

static double mean_power(const struct canceller *canceller, u32 bin)
{
	return (speaker_power(canceller, 0, bin) +
		speaker_power(canceller, 1, bin)) /
	       2;
}

static bool is_singular(const struct canceller *c)
{
	double bin_hz = c->from[0].side[0].bin_hz, sum = 0, weight = 0;

	for (u32 i = (u32)(CANCELLER_LOW_HZ / bin_hz);
	     i < c->size / 2 && i * bin_hz < CANCELLER_HIGH_HZ; i++) {
		sum += cabs(g(c, 0, 0, i) * g(c, 1, 1, i) -
			    g(c, 0, 1, i) * g(c, 1, 0, i)) /
		       i;
		weight += mean_power(c, i) / i;
	}
	return sum <= MIN_INDEPENDENCE * weight;
}

/* An inverse gains at most 1 / (2 sqrt(beta)), here over the level of G nearby. */
static int set_beta(struct canceller *canceller)
{
	struct spectrum level __free(spectrum) = { 0 };
	int err = spectrum_init(&level, canceller->size, canceller->rate);
	double least;

	for (u32 i = 0; !err && i < level.bins; i++)
		level.value[i] = mean_power(canceller, i);
	if (!err)
		err = spectrum_smooth_power(&level, 1.0 / 3);
	if (err)
		return err;
	least = FLOOR * spectrum_pink_power(&level, CANCELLER_LOW_HZ,
					    CANCELLER_HIGH_HZ);
	for (u32 i = 0; i < level.bins; i++) {
		canceller->beta[i] = (spectrum_power(&level, i) + least) /
				     pow(2 * canceller->boost, 2);
		canceller->raise[i] = 1;
	}
	return 0;
}

/* Carries each path down from its value at the limit, with the polarity that turns least. */
static void extend_bass(struct canceller *canceller)
{
	u32 size = canceller->size;
	u32 join = (u32)ceil(canceller->bass_hz * size / canceller->rate);
	double complex back = turn(canceller->arrival, join, size);
	double polarity = copysign(1, creal(back * (g(canceller, 0, 0, join) +
						    g(canceller, 1, 0, join))));

	for (u32 path = 0; path < PINNA_EARS * PINNA_EARS; path++) {
		double complex *value = canceller->from[path / PINNA_EARS]
						.side[path % PINNA_EARS]
						.value;
		double phase = carg(polarity * back * value[join]);

		for (u32 i = 0; i < join; i++)
			value[i] = polarity * cabs(value[join]) *
				   cexp(I * phase * i / join) *
				   turn(-canceller->arrival, i, size);
	}
}

int canceller_init(struct canceller *canceller, const struct matrix *paths,
		   double early)
{
	canceller->rate = paths->rate;
	canceller->beta = alloc_array(double, canceller->size / 2 + 1);
	canceller->raise = alloc_array(double, canceller->size / 2 + 1);
	if (!canceller->beta || !canceller->raise)
		return -ENOMEM;
	for (u32 side = 0; side < PINNA_EARS; side++)
		if (duo_of(&canceller->from[side], paths, side, canceller->size,
			   early))
			return -ENOMEM;
	extend_bass(canceller);
	if (is_singular(canceller))
		return failure(
			EDOM,
			"the loudspeakers are singular: the ears cannot tell one from the other; set them apart, to the left and the right, and see that both play");
	return set_beta(canceller);
}

static double above_bass(double hz)
{
	return hann_rise((hz - BASS_LOW_HZ) / (BASS_HIGH_HZ - BASS_LOW_HZ));
}

static void solve_bin(double complex x[PINNA_EARS], const struct canceller *c,
		      const struct duo *target, const double pan[PINNA_EARS],
		      u32 bin)
{
	double beta = c->beta[bin] * c->raise[bin];
	double left = speaker_power(c, 0, bin) + beta;
	double right = speaker_power(c, 1, bin) + beta;
	double complex cross = 0, wish[PINNA_EARS] = { 0 };
	double scale = pan[0] + pan[1] > 0 ?
			       above_bass(bin * target->side[0].bin_hz) :
			       1;

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		double complex miss = target->side[ear].value[bin] -
				      g(c, ear, 0, bin) * pan[0] -
				      g(c, ear, 1, bin) * pan[1];

		cross += conj(g(c, ear, 0, bin)) * g(c, ear, 1, bin);
		for (u32 side = 0; side < PINNA_EARS; side++)
			wish[side] += conj(g(c, ear, side, bin)) * miss;
	}
	scale /= left * right - creal(cross * conj(cross));
	x[0] = pan[0] + scale * (right * wish[0] - cross * wish[1]);
	x[1] = pan[1] + scale * (left * wish[1] - conj(cross) * wish[0]);
}

void canceller_limit(struct canceller *canceller, const struct duo *target,
		     const double pan[PINNA_EARS])
{
	for (u32 i = 0; i < target->side[0].bins; i++) {
		while (canceller->raise[i] < MAX_RAISE) {
			double complex x[PINNA_EARS];

			solve_bin(x, canceller, target, pan, i);
			if (fmax(cabs(x[0]), cabs(x[1])) <=
			    LIMIT_MARGIN * canceller->boost)
				break;
			canceller->raise[i] *= RAISE_STEP;
		}
	}
}

/* A sudden change would ring. The mean of local maxima is smooth, and never less. */
int canceller_settle(struct canceller *canceller)
{
	u32 bins = canceller->size / 2 + 1;
	u32 reach = RAISE_SPREAD_HZ * canceller->size / canceller->rate;
	double *most __free(free) = alloc_array(double, bins);

	if (!most)
		return -ENOMEM;
	for (u32 i = 0; i < bins; i++) {
		for (u32 j = i - min_t(u32, i, reach);
		     j <= i + reach && j < bins; j++)
			most[i] = fmax(most[i], canceller->raise[j]);
		most[i] = log(most[i]);
	}
	for (u32 i = 0; i < bins; i++) {
		u32 first = i - min_t(u32, i, reach);
		u32 end = min_t(u32, i + reach + 1, bins);
		double sum = 0;

		for (u32 j = first; j < end; j++)
			sum += most[j];
		canceller->raise[i] = exp(sum / (end - first));
	}
	return 0;
}

void canceller_solve(const struct canceller *canceller, struct duo *duo,
		     const double pan[PINNA_EARS])
{
	for (u32 i = 0; i < duo->side[0].bins; i++) {
		double complex x[PINNA_EARS];

		solve_bin(x, canceller, duo, pan, i);
		for (u32 side = 0; side < PINNA_EARS; side++)
			duo->side[side].value[i] = x[side];
	}
}

int canceller_add_taps(float *sum, u32 count, const struct spectrum *gain,
		       double delay, u32 rate)
{
	struct spectrum late __free(spectrum) = { 0 };
	float *taps __free(free) = alloc_array(float, count);
	u32 size = spectrum_size(gain);
	u32 fade = (u32)(CANCELLER_RING_S / 2 * rate);
	double lead = CANCELLER_DELAY_S * rate;

	if (!taps || spectrum_init(&late, size, rate))
		return -ENOMEM;
	for (u32 i = 0; i < late.bins; i++)
		late.value[i] = gain->value[i] * turn(-delay, i, size);
	if (spectrum_to_taps(&late, taps, count))
		return -ENOMEM;
	fade_out(taps + count - fade, fade);
	for (u32 i = 0; i < count; i++) {
		double part = 3 * (i - delay + lead) / lead;

		sum[i] += (float)(taps[i] * fmin(fmax(part, 0), 1));
	}
	return 0;
}

void canceller_release(struct canceller *canceller)
{
	for (u32 side = 0; side < PINNA_EARS; side++)
		duo_release(&canceller->from[side]);
	free(canceller->beta);
	free(canceller->raise);
}
