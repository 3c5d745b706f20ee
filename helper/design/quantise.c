// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "design/quantise.h"
#include "design/samples.h"

static int too_loud(void)
{
	return failure(
		ERANGE,
		"its gain is past the limit (taps that add up to %u); scale it down, or leave out --raw",
		PINNA_MAX_TAP_SUM);
}

static int choose_frac_bits(const struct matrix *matrix, u32 *frac_bits)
{
	float peak = peak_of(matrix->data, matrix_size(matrix));
	int exponent;

	if (peak > PINNA_MAX_TAP_SUM)
		return too_loud();
	if (peak < ldexpf(1, -PINNA_MAX_FRAC_BITS))
		return failure(
			ENODATA,
			"is silent in the speakers' directions; use another file");
	/* The peak is under 2^exponent, and an s32 holds anything under 2^31. */
	frexpf(peak, &exponent);
	*frac_bits = min_t(int, 31 - exponent, PINNA_MAX_FRAC_BITS);
	return 0;
}

int quantise_matrix(struct pinna_filter *filter, const struct matrix *matrix,
		    u32 block_frames)
{
	int err = choose_frac_bits(matrix, &filter->frac_bits);
	s32 *data;

	if (err)
		return err;
	data = alloc_array(s32, matrix_size(matrix));
	if (!data)
		return -ENOMEM;
	for (size_t i = 0; i < matrix_size(matrix); i++)
		data[i] = (s32)lrint(
			ldexp(matrix->data[i], (int)filter->frac_bits));
	filter->data = data;
	filter->block_frames = block_frames;
	filter->inputs = matrix->inputs;
	filter->taps = matrix->taps;
	memcpy(filter->slot, matrix->slot, matrix->inputs);

	err = pinna_filter_check(filter);
	if (err == -ERANGE)
		return too_loud();
	if (err)
		return failure(
			-err,
			"the engine refuses this filter: %s; use a smaller one",
			strerror(-err));
	return 0;
}

float quantised_tap(const struct pinna_filter *filter, u32 path, u32 tap)
{
	const s32 *taps =
		pinna_filter_path(filter, path / PINNA_EARS, path % PINNA_EARS);

	return ldexpf((float)taps[tap], -(int)filter->frac_bits);
}
