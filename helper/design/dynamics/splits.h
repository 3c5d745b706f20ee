/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where to split the compressor's bands: in the dips of a response. */
#ifndef PINNA_DESIGN_DYNAMICS_SPLITS_H
#define PINNA_DESIGN_DYNAMICS_SPLITS_H

#include "design/profile/options.h"
#include "signal/matrix.h"

#define MAX_SPLITS (PINNA_MAX_BANDS - 1)

/**
 * struct splits - the frequencies between bands
 * @count: how many each ear has
 * @hz: rising
 */
struct splits {
	u32 count;
	u32 hz[PINNA_EARS][MAX_SPLITS];
};

/**
 * splits_find() - choose among the minima of the smoothed front paths
 * @splits: receives them; none for a response without dips
 * @matrix: without a front pair, its centre or else its first input serves
 * @options: the rule, the count, the range, and whether the ears share them
 *
 * Return: 0 or -ENOMEM.
 */
int splits_find(struct splits *splits, const struct matrix *matrix,
		const struct drc_options *options);

#endif
