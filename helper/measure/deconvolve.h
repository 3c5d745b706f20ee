/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * From a recording of a known signal to impulse responses. Functions that return
 * int give 0 or a negative errno.
 */
#ifndef PINNA_MEASURE_DECONVOLVE_H
#define PINNA_MEASURE_DECONVOLVE_H

#include "measure/recording.h"
#include "signal/spectrum.h"

/* No two crystals differ by more; such a skew is reported and not undone. */
#define DECONVOLVE_MAX_SKEW 1e-3

/**
 * struct deconvolver - a signal's inverse
 * @signal: borrowed
 * @inverse: regularised outside the signal's band
 * @window: the frames of a response as it comes out
 * @before: how many of those precede the expected arrival
 */
struct deconvolver {
	const struct excitation *signal;
	struct spectrum inverse;
	u32 window;
	u32 before;
};

int deconvolver_init(struct deconvolver *deconvolver,
		     const struct excitation *signal);
DEFINE_FREE(deconvolver, struct deconvolver, spectrum_release(&_T.inverse))

/**
 * deconvolve_locate() - find a take in a recording
 * @deconvolver: for the signal played
 * @recording: at the signal's rate
 * @plan: the take, with at least one turn that is not skipped
 * @offset: receives the frame at which its lead starts, to some milliseconds
 * @whole: receives whether the recording holds all of it
 *
 * Return: 0 or a negative errno.
 */
int deconvolve_locate(const struct deconvolver *deconvolver,
		      const struct recording *recording,
		      const struct recording_plan *plan, s64 *offset,
		      bool *whole);

/**
 * deconvolve_turn() - average the repeats of a turn, on the player's clock
 * @deconvolver: for the signal played
 * @recording: at the signal's rate; it is taken to be silent beyond its ends
 * @start: the frame at which the turn is expected
 * @responses: receives [ear][window]; harmonics fall before the arrival
 * @skew: receives the recorder's rate over the player's, less 1, or NAN
 *
 * Return: 0 or a negative errno.
 */
int deconvolve_turn(const struct deconvolver *deconvolver,
		    const struct recording *recording, s64 start,
		    float *responses, double *skew);

#endif
