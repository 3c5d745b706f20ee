// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A low-pass lags by some milliseconds, and bass that is in both LFE and a speaker
 * would partly cancel. Delaying the speakers would add latency. But a Linkwitz-
 * Riley low-pass has the very phase of an all-pass, and that they can be given.
 */
#include <math.h>

#include "design/source/speakers.h"
#include "design/stages/lfe.h"
#include "signal/biquad.h"
#include "signal/units.h"

/* 3 dB down at 120 Hz, where the channel ends. */
#define CORNER_HZ 150
#define RING_S 0.025

int lfe_shape(struct matrix *matrix, double gain_db)
{
	struct biquad low_pass = biquad_make(BIQUAD_LOW_PASS, CORNER_HZ,
					     M_SQRT1_2, 0, matrix->rate);
	struct biquad all_pass = biquad_make(BIQUAD_ALL_PASS, CORNER_HZ,
					     M_SQRT1_2, 0, matrix->rate);
	int lfe = slots_find(matrix->slot, matrix->inputs, PINNA_SLOT_LFE);
	struct biquad with_gain = low_pass;
	int err;

	if (lfe < 0)
		return 0;
	for (int i = 0; i < 3; i++)
		with_gain.b[i] *= db_to_gain(gain_db);
	err = matrix_resize(matrix,
			    matrix->taps + (u64)(RING_S * matrix->rate));
	for (u32 path = 0; !err && path < matrix_paths(matrix); path++) {
		float *taps = matrix_path(matrix, path);

		if ((int)path / PINNA_EARS == lfe) {
			biquad_run(&low_pass, taps, matrix->taps);
			biquad_run(&with_gain, taps, matrix->taps);
		} else {
			biquad_run(&all_pass, taps, matrix->taps);
		}
	}
	return err;
}
