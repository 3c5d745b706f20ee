/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A filter as it is uploaded: an N x 2 matrix of time-domain taps. */
#ifndef PINNA_DSP_FILTER_H
#define PINNA_DSP_FILTER_H

#include "port.h"

static inline bool pinna_slot_is_stereo(u8 slot)
{
	return slot == PINNA_SLOT_STEREO_L || slot == PINNA_SLOT_STEREO_R;
}

/**
 * struct pinna_filter - a matrix of taps; see &struct pinna_load for the limits
 * @block_frames: the block size to run it at
 * @inputs: rows of the matrix
 * @taps: the length of every path
 * @frac_bits: the Q format of @data
 * @slot: the &enum pinna_slot of each input
 * @swing: the second set of taps
 * @drc: the compressor that goes with it
 * @data: [@inputs][PINNA_EARS][@taps], and then the same for @swing.taps; owned
 *	by the caller
 */
struct pinna_filter {
	u32 block_frames;
	u32 inputs;
	u32 taps;
	u32 frac_bits;
	u8 slot[PINNA_MAX_INPUTS];
	struct pinna_swing swing;
	struct pinna_drc drc;
	const s32 *data;
};

/**
 * struct pinna_patch - new first taps for a filter
 * @taps: of each path
 * @data: laid out as the filter's, with @taps in the place of its own
 */
struct pinna_patch {
	u32 taps;
	const s32 *data;
};

/* How many values @filter's data would have, were its paths @taps long. */
static inline size_t pinna_filter_values(const struct pinna_filter *filter,
					 u32 taps)
{
	return (size_t)filter->inputs * PINNA_EARS *
	       (taps + filter->swing.taps);
}

static inline const s32 *pinna_filter_path(const struct pinna_filter *filter,
					   u32 input, u32 ear)
{
	return filter->data + (size_t)(input * PINNA_EARS + ear) * filter->taps;
}

/* The second set of a filter that swings, or of a patch of @taps to it. */
static inline const s32 *
pinna_filter_second_set(const struct pinna_filter *filter, const s32 *data,
			u32 taps)
{
	return data + (size_t)filter->inputs * PINNA_EARS * taps;
}

/**
 * pinna_filter_copy_start() - copy the start of every path, with new first taps
 * @copy: receives a filter whose data are the caller's, for pinna_free()
 * @filter: the filter; it may be @copy
 * @taps: how many to copy; at least the patch's, and at most the filter's
 * @patch: the new taps; it holds a second set if @filter swings
 *
 * Return: 0 or -ENOMEM.
 */
int pinna_filter_copy_start(struct pinna_filter *copy,
			    const struct pinna_filter *filter, u32 taps,
			    const struct pinna_patch *patch);

/* Write @patch into @data, which are those of @filter. */
void pinna_filter_patch(const struct pinna_filter *filter, s32 *data,
			const struct pinna_patch *patch);

/* Returns 0, or the negative errno that &struct pinna_update documents for @taps. */
int pinna_filter_check_patch(const struct pinna_filter *filter, u32 taps);

/* The sum of the magnitudes of all taps to @ear, in both sets, in the filter's Q format. */
u64 pinna_filter_tap_sum(const struct pinna_filter *filter, u32 ear);

/* Gives each ear's such sum, for a filter of a good shape. Returns 0 or -ERANGE. */
int pinna_filter_check_sums(const struct pinna_filter *filter,
			    u64 sum[PINNA_EARS]);

/**
 * pinna_filter_patch_sums() - check that a patch keeps a filter within its gain
 * @filter: without the patch
 * @patch: has passed pinna_filter_check_patch()
 * @sum: each ear's pinna_filter_tap_sum(); receives those with the patch
 *
 * It takes time for the patch's length, not the filter's.
 *
 * Return: 0, or -ERANGE with @sum undefined.
 */
int pinna_filter_patch_sums(const struct pinna_filter *filter,
			    const struct pinna_patch *patch,
			    u64 sum[PINNA_EARS]);

/**
 * pinna_filter_check_shape() - check all but the taps, before they are fetched
 * @filter: the filter; its data are not read
 *
 * Return: 0, or the negative errno that &struct pinna_load documents.
 */
int pinna_filter_check_shape(const struct pinna_filter *filter);

/**
 * pinna_filter_check() - check the shape and the taps
 * @filter: the filter
 *
 * Return: 0, or the negative errno that &struct pinna_load documents.
 */
int pinna_filter_check(const struct pinna_filter *filter);

#endif
