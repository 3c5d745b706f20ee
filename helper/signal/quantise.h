/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a floating-point matrix to the engine's taps. */
#ifndef PINNA_SIGNAL_QUANTISE_H
#define PINNA_SIGNAL_QUANTISE_H

#include "dsp/filter.h"
#include "signal/matrix.h"

/**
 * quantise_matrix() - round a matrix to the finest format that holds its peak
 * @filter: has its block size and any swing; receives taps that it owns, and that
 *	the engine accepts. A second set is left silent.
 * @matrix: the filter
 * @spare_bits: of room for later taps with a higher peak
 *
 * Rounding only ever takes bits away from a float, so every tap is still exact
 * as one, and quantising those floats again gives the same filter.
 *
 * Return: 0 or a negative errno; the message lacks the source's name.
 */
int quantise_matrix(struct pinna_filter *filter, const struct matrix *matrix,
		    u32 spare_bits);

/* Rounds to a format that has been chosen already, and saturates; NaN and infinity give 0. */
void quantise_taps(s32 *taps, const struct matrix *matrix, u32 frac_bits);

/* The exact value of one tap of path 2 x input + ear. */
float quantised_tap(const struct pinna_filter *filter, u32 path, u32 tap);

static inline size_t quantised_bytes(const struct pinna_filter *filter)
{
	return pinna_filter_values(filter, filter->taps) * sizeof(s32);
}

DEFINE_FREE(filter, struct pinna_filter, free((void *)_T.data))

#endif
