// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "signal/matrix.h"
#include "signal/samples.h"
#include "signal/spectrum.h"

/*
 * The share of a path's energy that may be cut from either end: -60 dB. What
 * rings there lies near the Nyquist frequency, and keeping it costs latency.
 */
#define NEGLIGIBLE_ENERGY 1e-6

static u32 max_taps(const struct matrix *matrix)
{
	return min_t(u32, PINNA_MAX_TAPS,
		     PINNA_MAX_TOTAL_TAPS / matrix->inputs);
}

int matrix_alloc(struct matrix *matrix, u64 length)
{
	if (length > max_taps(matrix))
		return failure(
			E2BIG,
			"needs %llu taps at %u Hz and the limit is %u; use shorter responses or a lower rate",
			(unsigned long long)length, matrix->rate,
			max_taps(matrix));
	matrix->taps = matrix->pad_front + length + matrix->pad_back;
	matrix->data = alloc_array(float, matrix_size(matrix));
	return matrix->data ? 0 : -ENOMEM;
}

int matrix_impulse(struct matrix *matrix, u32 rate)
{
	int err;

	*matrix = (struct matrix){ .rate = rate, .inputs = 1 };
	err = matrix_alloc(matrix, 1);
	for (u32 ear = 0; !err && ear < PINNA_EARS; ear++)
		*matrix_path(matrix, ear) = 1;
	return err;
}

int matrix_copy_start(struct matrix *copy, const struct matrix *matrix,
		      u32 taps)
{
	*copy = *matrix;
	copy->taps = taps;
	copy->pad_back = 0;
	copy->data = alloc_array(float, matrix_size(copy));
	if (!copy->data)
		return -ENOMEM;
	for (u32 path = 0; path < matrix_paths(copy); path++)
		memcpy(matrix_path(copy, path), matrix_path(matrix, path),
		       taps * sizeof(float));
	return 0;
}

void matrix_replace(struct matrix *matrix, struct matrix *newer)
{
	free(matrix->data);
	*matrix = *newer;
	*newer = (struct matrix){ 0 };
}

int matrix_resize(struct matrix *matrix, u64 wanted)
{
	u32 taps =
		min_t(u64, wanted, max_t(u32, matrix->taps, max_taps(matrix)));
	float *data = alloc_array(float, (size_t)matrix_paths(matrix) * taps);

	if (!data)
		return -ENOMEM;
	for (u32 path = 0; path < matrix_paths(matrix); path++)
		memcpy(data + (size_t)path * taps, matrix_path(matrix, path),
		       min_t(u32, taps, matrix->taps) * sizeof(float));
	free(matrix->data);
	matrix->data = data;
	matrix->taps = taps;
	matrix->pad_back = 0;
	return 0;
}

int matrix_convolve(struct matrix *matrix,
		    const float *const kernel[PINNA_EARS], u32 taps)
{
	u32 length = matrix->taps + taps - 1;
	int err = matrix_resize(matrix, length);

	for (u32 ear = 0; !err && ear < PINNA_EARS; ear++) {
		struct spectrum filter __free(spectrum) = { 0 };

		err = spectrum_transform(&filter, kernel[ear], taps,
					 spectrum_size_for(length),
					 matrix->rate);
		for (u32 path = ear; !err && path < matrix_paths(matrix);
		     path += PINNA_EARS)
			err = spectrum_filter(&filter,
					      matrix_path(matrix, path),
					      matrix->taps);
	}
	return err;
}

int matrix_add(struct matrix *matrix, const struct matrix *other)
{
	int err = other->taps > matrix->taps ?
			  matrix_resize(matrix, other->taps) :
			  0;

	for (u32 path = 0; !err && path < matrix_paths(matrix); path++)
		for (u32 i = 0; i < matrix->taps && i < other->taps; i++)
			matrix_path(matrix, path)[i] +=
				matrix_path(other, path)[i];
	return err;
}

u32 matrix_onset(const struct matrix *matrix)
{
	u32 onset = matrix->taps - 1;

	for (u32 path = 0; path < matrix_paths(matrix); path++)
		if (peak_of(matrix_path(matrix, path), matrix->taps) > 0)
			onset = min_t(u32, onset,
				      onset_of(matrix_path(matrix, path),
					       matrix->taps));
	return onset;
}

void matrix_scale(struct matrix *matrix, double gain)
{
	for (size_t i = 0; i < matrix_size(matrix); i++)
		matrix->data[i] = (float)(matrix->data[i] * gain);
}

void matrix_run_biquad(struct matrix *matrix, const struct biquad *biquad)
{
	for (u32 path = 0; path < matrix_paths(matrix); path++)
		biquad_run(biquad, matrix_path(matrix, path), matrix->taps);
}

/* How many taps from @edge on, at most @limit, hold no more than @allowed. */
static u32 count_quiet(const float *edge, ptrdiff_t step, u32 limit,
		       double allowed)
{
	for (u32 i = 0; i < limit; i++) {
		allowed -= energy_of(edge + i * step, 1);
		if (allowed < 0)
			return i;
	}
	return limit;
}

void matrix_cut(struct matrix *matrix, u32 front, u32 back)
{
	u32 taps = matrix->taps - front - back;

	for (u32 path = 0; path < matrix_paths(matrix); path++)
		memmove(matrix->data + (size_t)path * taps,
			matrix_path(matrix, path) + front,
			taps * sizeof(float));
	matrix->taps = taps;
	matrix->pad_front -= min_t(u32, front, matrix->pad_front);
	matrix->pad_back -= min_t(u32, back, matrix->pad_back);
}

void matrix_trim_padding(struct matrix *matrix)
{
	u32 front = matrix->pad_front;
	u32 back = matrix->pad_back;
	u32 excess;

	for (u32 path = 0; path < matrix_paths(matrix); path++) {
		const float *taps = matrix_path(matrix, path);
		double allowed =
			NEGLIGIBLE_ENERGY * energy_of(taps, matrix->taps);

		front = count_quiet(taps, 1, front, allowed);
		back = count_quiet(taps + matrix->taps - 1, -1, back, allowed);
	}
	matrix_cut(matrix, front, back);

	/* Ringing gives way to the card's limit, the end's before the start's. */
	excess = matrix->taps - min_t(u32, matrix->taps, max_taps(matrix));
	back = min_t(u32, excess, matrix->pad_back);
	matrix_cut(matrix, excess - back, back);
}

void matrix_release(struct matrix *matrix)
{
	free(matrix->data);
	*matrix = (struct matrix){ 0 };
}
