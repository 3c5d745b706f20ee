/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that the filters of one feed and one head have in common, whatever the pose. */
#ifndef PINNA_DESIGN_FEED_SOLVER_H
#define PINNA_DESIGN_FEED_SOLVER_H

#include "design/feed/field.h"
#include "design/profile/profile.h"
#include "design/source/interpolator.h"
#include "design/source/pose.h"
#include "signal/matrix.h"

/**
 * struct feed_solver - the factorised equations, and the head
 * @array: the microphones, or NULL for Ambisonics
 * @channels: that are fitted
 * @shape: of the filters, without data
 * @field: the directions
 * @bins: that are fitted; those above are silent
 * @phase_bin: the last at which phase is fitted
 * @bass_bin: below this the head's response is made up; or 0
 * @fit: [@bins]
 * @power: of a mean channel, over all frequencies
 * @scale: of the head for an array, see field_scale()
 * @interpolator: the head
 * @tone: what its responses are multiplied by
 * @scratch: room for one spectrum
 * @target: [PINNA_EARS][@bins][FIT_MAX_DIRECTIONS], for the pose in hand
 * @weights: [PINNA_EARS][@bins][@channels], likewise
 */
struct feed_solver {
	const struct array *array;
	u32 channels;
	struct matrix shape;
	struct field field;
	u32 bins;
	u32 phase_bin;
	u32 bass_bin;
	struct fit *fit;
	double power;
	double scale;
	struct interpolator *interpolator;
	struct spectrum tone;
	struct spectrum scratch;
	float complex *target;
	double complex *weights;
};

static inline double complex *solver_weights(const struct feed_solver *solver,
					     u32 ear, u32 bin)
{
	return solver->weights +
	       ((size_t)ear * solver->bins + bin) * solver->channels;
}

/* The sound lies a quarter of the way into a filter. */
static inline u32 solver_latency(u32 taps)
{
	return taps / 4;
}

/* Fades both ends of a path. */
void solver_fade(float *taps, u32 count);

/* Holds the weights for one ear and frequency to a safe gain. */
void solver_bound(double complex *weights, u32 count);

/*
 * These return 0 or a negative errno. *@solver borrows from @profile, and is to be
 * freed after a failure too. A @fine_hz other than 0 asks for only the bins below
 * it, on a grid twice as fine. feed_tone_choose() comes next.
 */
int solver_create(struct feed_solver **result, const struct profile *profile,
		  u32 rate, double fine_hz);

/* Fills in the weights for @pose. */
int solver_weigh(struct feed_solver *solver, struct pose pose);

/* Does that, and makes causal filters of them in a zeroed @matrix. */
int solver_design(struct feed_solver *solver, struct matrix *matrix,
		  struct pose pose);

void solver_free(struct feed_solver *solver);
DEFINE_FREE(solver, struct feed_solver *, solver_free(_T))

#endif
