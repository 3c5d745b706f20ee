// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "signal/quantise.h"
#include "signal/samples.h"

static int too_loud(void)
{
	return failure(
		ERANGE,
		"its gain is past the limit (taps that add up to %u); scale it down, or leave out --raw",
		PINNA_MAX_TAP_SUM);
}

static int choose_frac_bits(const struct matrix *matrix, u32 spare_bits,
			    u32 *frac_bits)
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
	*frac_bits = min_t(int, 31 - exponent - (int)spare_bits,
			   PINNA_MAX_FRAC_BITS);
	return 0;
}

void quantise_taps(s32 *taps, const struct matrix *matrix, u32 frac_bits)
{
	double scale = ldexp(1, (int)frac_bits);

	for (size_t i = 0; i < matrix_size(matrix); i++) {
		double tap =
			isfinite(matrix->data[i]) ? matrix->data[i] * scale : 0;

		taps[i] = (s32)lrint(clamp_t(double, tap, -S32_MAX, S32_MAX));
	}
}

int quantise_matrix(struct pinna_filter *filter, const struct matrix *matrix,
		    u32 spare_bits)
{
	int err = choose_frac_bits(matrix, spare_bits, &filter->frac_bits);
	s32 *data;

	if (err)
		return err;
	filter->inputs = matrix->inputs;
	filter->taps = matrix->taps;
	data = alloc_array(s32, pinna_filter_values(filter, filter->taps));
	if (!data)
		return -ENOMEM;
	quantise_taps(data, matrix, filter->frac_bits);
	filter->data = data;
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
