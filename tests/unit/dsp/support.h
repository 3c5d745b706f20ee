/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For the engine's tests: random filters, a player, and a reference in doubles. */
#ifndef PINNA_TESTS_DSP_SUPPORT_H
#define PINNA_TESTS_DSP_SUPPORT_H

#include <complex.h>
#include <fftw3.h>
#include <stdio.h>

#include "dsp/engine.h"
#include "../unit.h"

#define RATE 48000
#define FULL_SCALE 2147483648.0

#define assert_below(value, limit)                                           \
	do {                                                                 \
		double measured = (value);                                   \
		if (!(measured < (limit)))                                   \
			fail_msg("%s is %g, not below %g", #value, measured, \
				 (double)(limit));                           \
	} while (0)

/* Uniform within +-1, from drand48()'s seed. */
static inline double uniform(void)
{
	return 2 * drand48() - 1;
}

static inline u32 random_below(u32 end)
{
	return (u32)lrand48() % end;
}

static inline double decibels(double power)
{
	return 10 * log10(power + 1e-300);
}

/* A filter whose taps the test may write; up to 8 inputs are speakers. */
static inline s32 *blank_filter(struct pinna_filter *filter, u32 inputs,
				u32 taps, u32 block)
{
	s32 *data = calloc((size_t)inputs * PINNA_EARS * taps, sizeof(*data));
	u32 i;

	*filter = (struct pinna_filter){ .block_frames = block,
					 .inputs = inputs,
					 .taps = taps,
					 .frac_bits = 30,
					 .data = data };
	for (i = 0; i < inputs; i++)
		filter->slot[i] = inputs > 8 ? PINNA_SLOT_FEED + i : i;
	return data;
}

/* Dense noise, with a power gain to each ear of about 1. */
static inline s32 *random_filter(struct pinna_filter *filter, u32 inputs,
				 u32 taps, u32 block)
{
	s32 *data = blank_filter(filter, inputs, taps, block);
	size_t i;

	filter->frac_bits = 31 + lround(log2(inputs * taps / 3.0) / 2);
	for (i = 0; i < (size_t)inputs * PINNA_EARS * taps; i++)
		data[i] = (s32)(uniform() * S32_MAX);
	return data;
}

/* Interleaved Q31 audio. */
struct audio {
	u32 channels;
	size_t frames;
	s32 *samples;
};

static inline struct audio silence(u32 channels, size_t frames)
{
	return (struct audio){ channels, frames,
			       calloc(channels * frames, sizeof(s32)) };
}

/* Noise that peaks at @peak for @sound_frames, then silence up to @frames. */
static inline struct audio noise(u32 channels, size_t sound_frames,
				 size_t frames, double peak)
{
	struct audio audio = silence(channels, frames);
	size_t i;

	for (i = 0; i < channels * sound_frames; i++)
		audio.samples[i] = (s32)(uniform() * peak * S32_MAX);
	return audio;
}

static inline struct audio tone(u32 channels, size_t frames, double hz,
				double peak)
{
	struct audio audio = silence(channels, frames);
	size_t frame, i;

	for (frame = 0; frame < frames; frame++)
		for (i = 0; i < channels; i++)
			audio.samples[frame * channels + i] =
				(s32)(sin(2 * M_PI * hz * (double)frame /
					  RATE) *
				      peak * S32_MAX);
	return audio;
}

static inline void load(struct pinna_engine *engine,
			const struct pinna_filter *filter, u32 flags)
{
	struct pinna_change *change;

	assert_int_equal(pinna_engine_prepare(engine, filter, flags, &change),
			 0);
	pinna_engine_commit(engine, change);
	pinna_garbage_free(pinna_engine_collect(engine));
}

static inline struct pinna_engine *
engine_with(const struct pinna_filter *filter, const char *isa, u32 flags)
{
	struct pinna_engine *engine =
		pinna_engine_create(RATE, pinna_isa_find(isa), flags);

	assert_non_null(engine);
	load(engine, filter, PINNA_PREPARE_AFRESH);
	return engine;
}

static inline u32 latency(const struct pinna_engine *engine)
{
	struct pinna_engine_stats stats;

	pinna_engine_get_stats(engine, &stats);
	return stats.latency_frames;
}

/* Play frames @from to @to of @in into the same of @out, in calls of any size. */
static inline void play(struct pinna_engine *engine, const u8 *slot,
			const struct audio *in, const struct audio *out,
			size_t from, size_t to)
{
	while (from < to) {
		u32 frames = min_t(size_t, to - from,
				   1 + random_below(PINNA_CHUNK_FRAMES));

		pinna_engine_mix(engine, slot, in->channels, PINNA_FORMAT_S32,
				 in->samples + from * in->channels, 0, frames);
		pinna_engine_run(engine, out->samples + from * PINNA_EARS,
				 frames);
		from += frames;
	}
}

/* All of @in through a new engine. */
static inline struct audio render(const struct pinna_filter *filter,
				  const char *isa, u32 flags,
				  const struct audio *in)
{
	struct pinna_engine *engine = engine_with(filter, isa, flags);
	struct audio out = silence(PINNA_EARS, in->frames);

	play(engine, filter->slot, in, &out, 0, in->frames);
	pinna_engine_free(engine);
	return out;
}

/* The spectrum of @count integers @stride apart, padded to @size. */
static inline double complex *spectrum_of(const s32 *values, size_t count,
					  size_t stride, size_t size)
{
	double complex *bins = calloc(size, sizeof(*bins));
	fftw_plan plan = fftw_plan_dft_1d((int)size, bins, bins, FFTW_FORWARD,
					  FFTW_ESTIMATE);
	size_t i;

	for (i = 0; i < count; i++)
		bins[i] = values[i * stride];
	fftw_execute(plan);
	fftw_destroy_plan(plan);
	return bins;
}

/* One ear's exact output, with 1 as full scale, by one large FFT in doubles. */
static inline double *reference(const struct pinna_filter *filter,
				const struct audio *in, u32 ear)
{
	size_t size = (size_t)1 << fls64(in->frames + filter->taps), i;
	double complex *sum = calloc(size, sizeof(*sum));
	double *out = calloc(size, sizeof(*out));
	fftw_plan plan =
		fftw_plan_dft_c2r_1d((int)size, sum, out, FFTW_ESTIMATE);
	double scale =
		ldexp(1, -(int)filter->frac_bits) / FULL_SCALE / (double)size;
	u32 input;

	for (input = 0; input < filter->inputs; input++) {
		double complex *x = spectrum_of(in->samples + input, in->frames,
						in->channels, size);
		double complex *h =
			spectrum_of(pinna_filter_path(filter, input, ear),
				    filter->taps, 1, size);

		for (i = 0; i <= size / 2; i++)
			sum[i] += x[i] * h[i] * scale;
		free(x);
		free(h);
	}
	fftw_execute(plan);
	fftw_destroy_plan(plan);
	free(sum);
	return out;
}

/* The RMS difference in dBFS between an ear of @out, @delay late, and @expected. */
static inline double error_db(const struct audio *out, u32 ear, u32 delay,
			      const double *expected, size_t from, size_t to)
{
	double sum = 0;
	size_t i;

	for (i = from; i < to; i++)
		sum += pow(out->samples[(i + delay) * PINNA_EARS + ear] /
					   FULL_SCALE -
				   expected[i],
			   2);
	return decibels(sum / (double)(to - from));
}

/*
 * The worst share, in dB of the whole's mean, of the left ear's energy that lies
 * over @width_hz from @hz, in any Blackman-Harris window of 2048 frames.
 */
static inline double splatter_db(const struct audio *out, size_t from,
				 double hz, double width_hz)
{
	enum {
		SIZE = 2048
	};
	double worst = 0, total = 0, windows = 0;
	s32 windowed[SIZE];
	size_t i;

	for (; from + SIZE <= out->frames; from += SIZE / 4, windows++) {
		double complex *bins;
		double far = 0;

		for (i = 0; i < SIZE; i++) {
			double x = 2 * M_PI * (double)i / SIZE;

			windowed[i] =
				(s32)(out->samples[(from + i) * PINNA_EARS] *
				      (0.35875 - 0.48829 * cos(x) +
				       0.14128 * cos(2 * x) -
				       0.01168 * cos(3 * x)));
		}
		bins = spectrum_of(windowed, SIZE, 1, SIZE);
		for (i = 0; i < SIZE / 2; i++) {
			total += pow(cabs(bins[i]), 2);
			if (fabs((double)i * RATE / SIZE - hz) > width_hz)
				far += pow(cabs(bins[i]), 2);
		}
		worst = fmax(worst, far);
		free(bins);
	}
	return decibels(worst / (total / windows));
}

static inline double peak_of(const struct audio *audio)
{
	double peak = 0;
	size_t i;

	for (i = 0; i < audio->frames * audio->channels; i++)
		peak = fmax(peak, fabs((double)audio->samples[i]));
	return peak;
}

#endif
