// SPDX-License-Identifier: GPL-2.0-or-later
#include <soxr.h>

#include "base/alloc.h"
#include "base/error.h"
#include "signal/resample.h"

/* The converter rings for fewer frames than this, at the lower of the rates. */
#define RING_FRAMES 192

int resample_signal(const struct signal *out, const struct signal *in)
{
	/* At this quality soxr works in double precision. */
	soxr_quality_spec_t quality =
		soxr_quality_spec(SOXR_VHQ, SOXR_ROLLOFF_NONE);
	soxr_error_t error = soxr_oneshot(in->rate, out->rate, 1, in->data,
					  in->frames, NULL, out->data,
					  out->frames, NULL, NULL, &quality,
					  NULL);

	if (error)
		return failure(
			EINVAL,
			"cannot resample from %u to %u Hz: %s; use another rate",
			in->rate, out->rate, error);
	return 0;
}

static u32 common_divisor(u32 a, u32 b)
{
	while (b) {
		u32 rest = a % b;

		a = b;
		b = rest;
	}
	return a;
}

/* At least @frames, and whole at both rates, so that time zero stays on a tap. */
static u32 round_up_to_both(u32 frames, u32 from, u32 to)
{
	u32 period = from / common_divisor(from, to);

	return (frames + period - 1) / period * period;
}

int resample_matrix(struct matrix *matrix, u32 rate)
{
	u32 from = matrix->rate;
	u32 length = matrix->taps - matrix->pad_front - matrix->pad_back;
	u32 ring = resample_length(RING_FRAMES, min_t(u32, from, rate), from);
	u32 front = round_up_to_both(matrix->pad_front + ring, from, rate);
	u32 back = matrix->pad_back + ring;
	size_t frames = (size_t)front + length + back;
	struct matrix result __free(matrix) = *matrix;
	float *padded __free(free) = NULL;
	int err;

	result.data = NULL;
	if (from == rate)
		return 0;
	result.rate = rate;
	result.pad_front = resample_length(front, from, rate);
	result.pad_back = resample_length(back, from, rate);
	err = matrix_alloc(&result, resample_length(length, from, rate));
	if (err)
		return err;
	padded = alloc_array(float, frames);
	if (!padded)
		return -ENOMEM;
	for (u32 path = 0; path < matrix_paths(matrix); path++) {
		struct signal in = { padded, frames, from };
		struct signal out = { matrix_path(&result, path), result.taps,
				      rate };

		memcpy(padded + front - matrix->pad_front,
		       matrix_path(matrix, path), matrix->taps * sizeof(float));
		err = resample_signal(&out, &in);
		if (err)
			return err;
	}
	/* A filter's gain is the sum of its taps, and their number has changed. */
	matrix_scale(&result, (double)from / rate);
	matrix_replace(matrix, &result);
	return 0;
}
