// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "signal/delay.h"
#include "signal/samples.h"

#define KERNEL_TAPS (2 * DELAY_RING_FRAMES)

/* The direct sound, and how far onsets can be wrong about the lag. */
#define BEFORE_ONSET_S 0.0005
#define AFTER_ONSET_S 0.002
#define SEARCH_S 0.0003

/* Lags are found to one part in this many of a frame. */
#define LAG_STEPS 64

/*
 * A sinc under a Blackman window, within 0.01 dB up to 0.45 of the rate. Tap i
 * stands at i + 1 - DELAY_RING_FRAMES, and the peak at @fraction.
 */
static void make_kernel(double *kernel, double fraction)
{
	for (int i = 0; i < KERNEL_TAPS; i++) {
		double x = M_PI * (i + 1 - DELAY_RING_FRAMES - fraction);
		double window = 0.42 + 0.5 * cos(x / DELAY_RING_FRAMES) +
				0.08 * cos(2 * x / DELAY_RING_FRAMES);

		kernel[i] = x == 0 ? 1 : window * sin(x) / x;
	}
}

void delay_add(float *sum, const float *signal, u32 frames, double delay_frames,
	       double gain)
{
	double whole = floor(delay_frames);
	double kernel[KERNEL_TAPS];

	sum += (ptrdiff_t)whole;
	if (delay_frames == whole) {
		add_scaled(sum, signal, frames, gain);
		return;
	}
	make_kernel(kernel, delay_frames - whole);
	for (int i = 0; i < KERNEL_TAPS; i++)
		add_scaled(sum + i + 1 - DELAY_RING_FRAMES, signal, frames,
			   gain * kernel[i]);
}

/* Two responses, and the part of the reference that is its direct sound. */
struct comparison {
	const float *response;
	const float *reference;
	long frames;
	long first;
	long end;
};

static double correlate(const struct comparison *pair, long lag)
{
	long end = min_t(long, pair->end, pair->frames - lag);
	double sum = 0;

	for (long i = max_t(long, pair->first, -lag); i < end; i++)
		sum += (double)pair->reference[i] * pair->response[i + lag];
	return sum;
}

static long best_whole_lag(const struct comparison *pair, long guess,
			   long reach)
{
	double best = correlate(pair, guess);
	long best_lag = guess;

	for (long lag = guess - reach; lag <= guess + reach; lag++) {
		double value = correlate(pair, lag);

		if (value > best) {
			best = value;
			best_lag = lag;
		}
	}
	return best_lag;
}

/* Following a head asks for these thousands of times, and sines are slow. */
static const double *step_kernel(int step)
{
	static double kernels[LAG_STEPS][KERNEL_TAPS];

	if (kernels[step][DELAY_RING_FRAMES] == 0)
		make_kernel(kernels[step], (double)step / LAG_STEPS);
	return kernels[step];
}

/* The table has so many values for each of so many lobes. */
#define SINC_STEPS 128
#define SINC_LOBES 12

static float windowed_sinc(double x)
{
	static _Thread_local float table[SINC_STEPS * SINC_LOBES + 2];
	double at = fabs(x) * SINC_STEPS;
	int below = (int)at;

	for (int i = table[0] ? SINC_STEPS * SINC_LOBES : 0;
	     i < SINC_STEPS * SINC_LOBES; i++) {
		double angle = M_PI * i / SINC_STEPS;

		table[i] = i ? (float)(hann_fall(angle / M_PI / SINC_LOBES) *
				       sin(angle) / angle) :
			       1;
	}
	return below < SINC_STEPS * SINC_LOBES ?
		       table[below] + (float)(at - below) * (table[below + 1] -
							     table[below]) :
		       0;
}

void delay_stretch(float *out, const float *response, u32 frames, u32 fixed,
		   double speed)
{
	/* What would pass half the rate is taken out. */
	double band = fmin(1, 1 / speed), reach = SINC_LOBES / band;

	for (u32 i = 0; i < frames; i++) {
		double at = fixed + ((double)i - fixed) * speed, sum = 0;

		for (long j = lround(fmax(at - reach, 0));
		     (double)j < fmin(at + reach, frames); j++)
			sum += response[j] *
			       windowed_sinc(band * ((double)j - at));
		out[i] = (float)(sum * band * speed);
	}
}

/* The correlation is band-limited too, so the kernel reads it between lags. */
static double refine_lag(const struct comparison *pair, long lag)
{
	double around[KERNEL_TAPS + 1];
	double best = correlate(pair, lag);
	double best_offset = 0;

	for (int i = 0; i <= KERNEL_TAPS; i++)
		around[i] = correlate(pair, lag + i - DELAY_RING_FRAMES);
	for (int step = 1; step < LAG_STEPS; step++) {
		double fraction = (double)step / LAG_STEPS;
		const double *kernel = step_kernel(step);
		int earlier = fraction > 0.5;
		double value = 0;

		for (int i = 0; i < KERNEL_TAPS; i++)
			value += kernel[i] * around[i + 1 - earlier];
		if (value > best) {
			best = value;
			best_offset = fraction - earlier;
		}
	}
	return (double)lag + best_offset;
}

double delay_between(const float *response, const float *reference,
		     const u32 onset[2], u32 frames, u32 rate)
{
	struct comparison pair = {
		.response = response,
		.reference = reference,
		.frames = frames,
		.first = max_t(long, 0,
			       onset[1] - lround(BEFORE_ONSET_S * rate)),
		.end = min_t(long, frames,
			     onset[1] + lround(AFTER_ONSET_S * rate)),
	};
	long guess = (long)onset[0] - onset[1];

	return refine_lag(&pair, best_whole_lag(&pair, guess,
						lround(SEARCH_S * rate)));
}
