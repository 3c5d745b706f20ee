// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "measure/excitation.h"
#include "signal/samples.h"
#include "signal/spectrum.h"

#define SWEEP_LOW_HZ 10.0
#define END_FADE_S 0.002

/* Impulcifer's defaults: from at most 5 Hz, for at least 5 s. */
#define IMPULCIFER_LOW_HZ 5.0
#define IMPULCIFER_SECONDS 5.0

/* The share of a TSP, at each end, that holds only its ringing. */
#define TSP_MARGIN 0.05

#define MLS_MIN_ORDER 11

const char *const excitation_names[] = { "sweep", "tsp", "mls", NULL };

/* Primitive polynomials as Galois masks, from MLS_MIN_ORDER up. */
static const u32 mls_masks[] = { 0x500,	  0xe08,   0x1c80,   0x3802,
				 0x6000,  0xd008,  0x12000,  0x20400,
				 0x72000, 0x90000, 0x140000, 0x300000 };

static int check_range(const char *what, double value, double least,
		       double most)
{
	if (value >= least && value <= most)
		return 0;
	return failure(EINVAL, "the signal's %s cannot be %g; use %g to %g",
		       what, value, least, most);
}

int excitation_check(const struct excitation_spec *spec)
{
	int err = check_range("kind", spec->kind, 0, EXCITATION_MLS);

	if (!err)
		err = check_range("rate", spec->rate, EXCITATION_MIN_RATE,
				  EXCITATION_MAX_RATE);
	if (!err)
		err = check_range("seconds", spec->seconds,
				  EXCITATION_MIN_SECONDS,
				  EXCITATION_MAX_SECONDS);
	if (!err)
		err = check_range("repeats", spec->repeats, 1,
				  EXCITATION_MAX_REPEATS);
	if (!err)
		err = check_range("gap", spec->gap_seconds,
				  EXCITATION_MIN_GAP_SECONDS,
				  EXCITATION_MAX_GAP_SECONDS);
	return err;
}

static int allocate(struct excitation *signal, double frames)
{
	signal->frames = (u32)lround(frames);
	signal->samples = alloc_array(float, signal->frames);
	return signal->samples ? 0 : -ENOMEM;
}

static void fade_end(struct excitation *signal)
{
	u32 frames = (u32)(END_FADE_S * signal->spec.rate);

	fade_out(signal->samples + signal->frames - frames, frames);
}

/* Rises by @octaves to half the rate, and fades in over the first half octave. */
static int make_sweep(struct excitation *signal, double frames, double octaves)
{
	double growth = octaves * M_LN2;
	double first_phase = M_PI / exp2(octaves) * frames / growth;
	int err = allocate(signal, frames);

	if (err)
		return err;
	for (u32 i = 0; i < signal->frames; i++)
		signal->samples[i] = (float)sin(
			first_phase * exp(growth * i / signal->frames));
	fade_in(signal->samples, (size_t)(frames / octaves / 2));
	return 0;
}

/* An impulse whose delay rises in proportion to frequency. */
static int make_tsp(struct excitation *signal, double frames)
{
	struct spectrum pulse __free(spectrum) = { 0 };
	double margin = TSP_MARGIN * frames, stretch = frames - 2 * margin;
	int err = allocate(signal, frames);
	float peak;

	if (!err)
		err = spectrum_init(&pulse, spectrum_size_for(signal->frames),
				    signal->spec.rate);
	if (err)
		return err;
	for (u32 i = 0; i < pulse.bins; i++) {
		double share = (double)i / (pulse.bins - 1);

		pulse.value[i] = cexp(-I * M_PI * share *
				      (margin + stretch * share / 2));
	}
	err = spectrum_to_taps(&pulse, signal->samples, signal->frames);
	if (err)
		return err;
	fade_in(signal->samples, (size_t)(margin / 2));
	fade_end(signal);
	peak = peak_of(signal->samples, signal->frames);
	for (u32 i = 0; i < signal->frames; i++)
		signal->samples[i] /= peak;
	return 0;
}

static int make_mls(struct excitation *signal, double frames)
{
	long order = lround(log2(frames));
	int err = allocate(signal, exp2((double)order) - 1);
	u32 state = 1;

	for (u32 i = 0; !err && i < signal->frames; i++) {
		bool bit = state & 1;

		signal->samples[i] = bit ? -1 : 1;
		state >>= 1;
		if (bit)
			state ^= mls_masks[order - MLS_MIN_ORDER];
	}
	return err;
}

int excitation_make(struct excitation *signal,
		    const struct excitation_spec *spec)
{
	double frames = spec->seconds * spec->rate;
	int err = excitation_check(spec);

	if (err)
		return err;
	signal->spec = *spec;
	if (spec->kind == EXCITATION_MLS)
		return make_mls(signal, frames);
	if (spec->kind == EXCITATION_TSP)
		return make_tsp(signal, frames);
	err = make_sweep(signal, frames, log2(spec->rate / 2.0 / SWEEP_LOW_HZ));
	if (!err)
		fade_end(signal);
	return err;
}

/* Its length lets every one of a whole number of octaves start at phase 0. */
int excitation_make_impulcifer(struct excitation *signal, u32 rate)
{
	double octaves = ceil(log2(rate / 2.0 / IMPULCIFER_LOW_HZ));
	double unit = 2 * octaves * M_LN2 * exp2(octaves);
	double frames = unit * ceil(IMPULCIFER_SECONDS * rate / unit);
	int err;

	signal->spec = (struct excitation_spec){
		.rate = rate,
		.seconds = frames / rate,
		.repeats = 1,
		.gap_seconds = EXCITATION_GAP_SECONDS,
	};
	err = excitation_check(&signal->spec);
	return err ? err : make_sweep(signal, frames, octaves);
}

u32 excitation_gap_frames(const struct excitation *signal)
{
	return (u32)lround(signal->spec.gap_seconds * signal->spec.rate);
}

u32 excitation_step_frames(const struct excitation *signal)
{
	if (excitation_is_periodic(signal))
		return signal->frames;
	return signal->frames + excitation_gap_frames(signal);
}

u64 excitation_sound_frames(const struct excitation *signal)
{
	return (u64)(excitation_plays(signal) - 1) *
		       excitation_step_frames(signal) +
	       signal->frames;
}

u64 excitation_turn_start(const struct excitation *signal, u32 turn)
{
	u64 gap = excitation_gap_frames(signal);

	return gap + turn * (excitation_sound_frames(signal) + gap);
}

float excitation_sample(const struct excitation *signal, u32 turn, u64 frame)
{
	u64 start = excitation_turn_start(signal, turn);

	if (frame < start || frame - start >= excitation_sound_frames(signal))
		return 0;
	frame = (frame - start) % excitation_step_frames(signal);
	return frame < signal->frames ? signal->samples[frame] : 0;
}

void excitation_release(struct excitation *signal)
{
	free(signal->samples);
	*signal = (struct excitation){ 0 };
}
