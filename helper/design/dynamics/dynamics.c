// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/dynamics/dynamics.h"
#include "design/dynamics/splits.h"

static int split_on_correction(struct splits *splits,
			       const struct profile *profile, u32 rate)
{
	struct matrix alone __free(matrix) = { 0 };
	int err;

	if (!profile->eq.count && !profile->headphones.count)
		return failure(
			EINVAL,
			"there is no headphone correction for --drc-response eq to split on; add one with --eq or --headphones, or give --drc-response front");
	err = matrix_impulse(&alone, rate);
	if (!err)
		err = profile_correct(profile, &alone);
	return err ? err : splits_find(splits, &alone, &profile->options.drc);
}

static int split(struct splits *splits, const struct profile *profile,
		 const struct matrix *matrix)
{
	const struct drc_options *options = &profile->options.drc;

	if (options->low_hz >= options->high_hz)
		return failure(
			EUSAGE,
			"--drc-low %u is not under --drc-high %u; widen the range",
			options->low_hz, options->high_hz);
	if (options->response == DRC_RESPONSE_EQ)
		return split_on_correction(splits, profile, matrix->rate);
	return splits_find(splits, matrix, options);
}

int dynamics_design(struct pinna_drc *drc, const struct profile *profile,
		    const struct matrix *matrix)
{
	const struct drc_options *options = &profile->options.drc;
	s32 value[DRC_PARAMETERS][PINNA_MAX_BANDS] = { 0 };
	struct splits splits = { 0 };
	int err;

	*drc = (struct pinna_drc){ 0 };
	if (options->mode == DRC_OFF)
		return 0;
	err = split(&splits, profile, matrix);
	for (u32 i = 0; !err && i < DRC_PARAMETERS; i++)
		err = drc_read_list(value[i], i, options->mode,
				    options->parameter[i]);
	if (err)
		return err;

	drc->bands = splits.count + 1;
	drc->flags = options->gain == DRC_GAIN_UNLINKED ? PINNA_DRC_UNLINKED :
							  0;
	drc->makeup_cdb = value[DRC_MAKEUP][0];
	for (u32 i = 0; i < drc->bands; i++) {
		struct pinna_band *band = &drc->band[i];

		for (u32 ear = 0; i < splits.count && ear < PINNA_EARS; ear++)
			band->top_hz[ear] = splits.hz[ear][i];
		band->threshold_cdb = value[DRC_THRESHOLD][i];
		band->ratio_percent = value[DRC_RATIO][i];
		band->attack_us = value[DRC_ATTACK][i];
		band->release_us = value[DRC_RELEASE][i];
	}
	return 0;
}
