// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/stages/relax.h"
#include "signal/biquad.h"
#include "signal/samples.h"

/* Below this, matching the loudness would turn the bass up by too much. */
#define MIN_SOFT_HZ 500

/* After so many periods of its corner, the low-pass has decayed by over 100 dB. */
#define RING_PERIODS 3

/* The direct sound, around its onset; both ends fade. */
#define DIRECT_BEFORE_S 0.002
#define DIRECT_AFTER_S 0.005
#define DIRECT_FADE_S 0.001

#define FIRST_ECHO_GAIN 0.3
#define ECHO_DECAY 0.85
#define MIN_GAP_S 0.007
#define GAP_SPREAD_S 0.008
#define GOLDEN_FRACTION 0.6180339887498949

int relax_soften(struct matrix *matrix, u32 hz)
{
	struct biquad low_pass;
	u32 ring_hz;
	int err;

	if (!hz || 2 * hz >= matrix->rate)
		return 0;
	if (hz < MIN_SOFT_HZ)
		return failure(
			EUSAGE,
			"--soft %u would leave only bass; give %u Hz or more, or off",
			hz, MIN_SOFT_HZ);
	low_pass = biquad_make(BIQUAD_LOW_PASS, hz, M_SQRT1_2, 0, matrix->rate);
	/* A corner near half the rate rings as long as one that near 0 Hz. */
	ring_hz = min_t(u32, hz, (matrix->rate + 1) / 2 - hz);
	err = matrix_resize(matrix, matrix->taps + RING_PERIODS * matrix->rate /
							   ring_hz);
	if (!err)
		matrix_run_biquad(matrix, &low_pass);
	return err;
}

/* No two gaps are alike, or the echoes would be heard as a pitch. */
static u32 echo_delay(u32 echo, u32 rate)
{
	double seconds = 0;

	for (u32 i = 1; i <= echo + 1; i++)
		seconds +=
			MIN_GAP_S + GAP_SPREAD_S * fmod(i * GOLDEN_FRACTION, 1);
	return (u32)lround(seconds * rate);
}

/* At the louder ear: the other may hear a wall better than the speaker. */
static u32 input_onset(const struct matrix *matrix, u32 input)
{
	const float *left = matrix_path(matrix, input * PINNA_EARS);
	const float *right = left + matrix->taps;
	bool on_left = peak_of(left, matrix->taps) >=
		       peak_of(right, matrix->taps);

	return onset_of(on_left ? left : right, matrix->taps);
}

static double direct_weight(double after_onset_s)
{
	double inside_s = fmin(after_onset_s + DIRECT_BEFORE_S,
			       DIRECT_AFTER_S - after_onset_s);

	return hann_rise(inside_s / DIRECT_FADE_S);
}

/* The first gap is longer than the direct sound, so no copy is copied again. */
static void echo_path(struct matrix *matrix, u32 path, u32 onset, u32 count)
{
	u32 first = onset - min_t(u32, onset, DIRECT_BEFORE_S * matrix->rate);
	u32 end = onset + (u32)(DIRECT_AFTER_S * matrix->rate);
	float *taps = matrix_path(matrix, path);

	for (u32 echo = 0; echo < count; echo++) {
		double gain = FIRST_ECHO_GAIN * pow(ECHO_DECAY, echo);
		u32 delay = echo_delay(echo, matrix->rate);

		for (u32 i = first; i < end && i + delay < matrix->taps; i++)
			taps[i + delay] +=
				(float)(gain * taps[i] *
					direct_weight(((double)i - onset) /
						      matrix->rate));
	}
}

int relax_add_echoes(struct matrix *matrix, u32 count)
{
	u32 onset[PINNA_MAX_INPUTS] = { 0 }, last = 0;
	int err = 0;

	if (!count)
		return 0;
	for (u32 input = 0; input < matrix->inputs; input++) {
		onset[input] = input_onset(matrix, input);
		if (matrix_is_full_range(matrix, input))
			last = max_t(u32, last, onset[input]);
	}
	last += (u32)(DIRECT_AFTER_S * matrix->rate) +
		echo_delay(count - 1, matrix->rate);
	if (last > matrix->taps)
		err = matrix_resize(matrix, last);
	for (u32 path = 0; !err && path < matrix_paths(matrix); path++)
		if (matrix_is_full_range(matrix, path / PINNA_EARS))
			echo_path(matrix, path, onset[path / PINNA_EARS],
				  count);
	return err;
}
