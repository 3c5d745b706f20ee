/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An N x 2 matrix of floating-point FIR filters: what every design ends as. */
#ifndef PINNA_SIGNAL_MATRIX_H
#define PINNA_SIGNAL_MATRIX_H

#include "base/cleanup.h"
#include "base/types.h"
#include "signal/biquad.h"

/**
 * struct matrix - the paths from each input to each ear
 * @rate: in Hz
 * @inputs: rows
 * @taps: the length of every path, with the padding
 * @pad_front: taps before time zero, added to hold a stage's pre-ringing
 * @pad_back: taps added at the end, likewise
 * @slot: the &enum pinna_slot of each input
 * @data: [@inputs][PINNA_EARS][@taps]
 */
struct matrix {
	u32 rate;
	u32 inputs;
	u32 taps;
	u32 pad_front;
	u32 pad_back;
	u8 slot[PINNA_MAX_INPUTS];
	float *data;
};

/*
 * A last input that plays no speaker and starts as an impulse. Whatever is done to
 * the direct sound of every speaker alike is done to it too, and so shows there;
 * it counts in no measurement. See speaker_motion.h.
 */
#define SLOT_PROBE 0xfe

static inline u32 matrix_paths(const struct matrix *matrix)
{
	return matrix->inputs * PINNA_EARS;
}

/* Whether @input is a speaker with a direction: neither LFE nor the probe. */
static inline bool matrix_is_full_range(const struct matrix *matrix, u32 input)
{
	return matrix->slot[input] != PINNA_SLOT_LFE &&
	       matrix->slot[input] != SLOT_PROBE;
}

static inline size_t matrix_size(const struct matrix *matrix)
{
	return (size_t)matrix_paths(matrix) * matrix->taps;
}

/* Path 2i + e leads from input i to ear e. */
static inline float *matrix_path(const struct matrix *matrix, u32 path)
{
	return matrix->data + (size_t)path * matrix->taps;
}

/**
 * matrix_alloc() - give a matrix silent paths
 * @matrix: with all but @taps and @data set
 * @length: of a path without the padding; held to the card's limits
 *
 * Return: 0 or a negative errno.
 */
int matrix_alloc(struct matrix *matrix, u64 length);

/* Makes a zeroed @matrix one input that reaches both ears unchanged. 0 or -ENOMEM. */
int matrix_impulse(struct matrix *matrix, u32 rate);

/* Fills a zeroed @copy with the first @taps, which @matrix has. 0 or -ENOMEM. */
int matrix_copy_start(struct matrix *copy, const struct matrix *matrix,
		      u32 taps);

/* Frees @matrix and moves @newer into its place. */
void matrix_replace(struct matrix *matrix, struct matrix *newer);

/**
 * matrix_convolve() - put a filter after every path, which grows by its length
 * @matrix: the paths; what would pass the card's limit is cut from their ends
 * @kernel: the filter for each ear
 * @taps: the length of both
 *
 * Return: 0 or a negative errno.
 */
int matrix_convolve(struct matrix *matrix,
		    const float *const kernel[PINNA_EARS], u32 taps);

/* Adds silence at the end, as far as the card's limit allows; or cuts the end. */
int matrix_resize(struct matrix *matrix, u64 wanted);

/* Takes @front and @back taps off every path, the padding first. */
void matrix_cut(struct matrix *matrix, u32 front, u32 back);

/* Adds @other, which has the same inputs, growing @matrix if need be. */
int matrix_add(struct matrix *matrix, const struct matrix *other);

/* The earliest onset of any path. */
u32 matrix_onset(const struct matrix *matrix);

void matrix_scale(struct matrix *matrix, double gain);

/* Puts @biquad after every path; what rings past their end is lost. */
void matrix_run_biquad(struct matrix *matrix, const struct biquad *biquad);

/* Takes away the padding, except where a path rings audibly into it. */
void matrix_trim_padding(struct matrix *matrix);

void matrix_release(struct matrix *matrix);
DEFINE_FREE(matrix, struct matrix, matrix_release(&_T))

#endif
