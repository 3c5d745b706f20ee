// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/feed/fitter.h"
#include "design/feed/tone.h"
#include "design/stages/relax.h"

/* What follows the fit, alike for all channels; stays zeroed if nothing does. */
static int make_correction(struct matrix *correction,
			   const struct profile *profile, u32 rate)
{
	int err;

	if (!profile->options.soft_hz && !profile->headphones.count &&
	    !profile->eq.count)
		return 0;
	err = matrix_impulse(correction, rate);
	if (!err)
		err = relax_soften(correction, profile->options.soft_hz);
	return err ? err : profile_correct(profile, correction);
}

int fitter_init(struct fitter *fitter, const struct profile *profile, u32 rate)
{
	int err = solver_create(&fitter->solver, profile, rate, 0);

	if (!err)
		err = feed_tone_choose(fitter->solver, profile);
	if (!err && fitter->solver->array &&
	    fitter->solver->channels <= POLISH_MAX_CHANNELS)
		err = polish_create(&fitter->polish, profile, rate);
	return err ? err : make_correction(&fitter->correction, profile, rate);
}

int fitter_make(struct fitter *fitter, struct matrix *matrix, struct pose pose)
{
	const struct matrix *correction = &fitter->correction;
	int err = solver_design(fitter->solver, matrix, pose);

	if (!err && fitter->polish)
		err = polish_apply(fitter->polish, matrix, pose);
	if (err || !correction->data)
		return err;
	return matrix_convolve(matrix,
			       (const float *[]){ matrix_path(correction, 0),
						  matrix_path(correction, 1) },
			       correction->taps);
}

void fitter_release(struct fitter *fitter)
{
	solver_free(fitter->solver);
	polish_free(fitter->polish);
	matrix_release(&fitter->correction);
}
