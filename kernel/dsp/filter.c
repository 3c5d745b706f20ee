// SPDX-License-Identifier: GPL-2.0-or-later
/* The limits on a filter, on which the rest of the engine relies. */
#include "filter.h"
#include "fixed.h"

static bool slot_is_known(u8 slot)
{
	return slot < PINNA_SLOT_SPEAKERS ||
	       (slot >= PINNA_SLOT_FEED && slot < PINNA_SLOT_END);
}

static bool slots_are_valid(const struct pinna_filter *filter)
{
	u32 input;

	for (input = 0; input < filter->inputs; input++)
		if (!slot_is_known(filter->slot[input]) ||
		    memchr(filter->slot, filter->slot[input], input))
			return false;
	return true;
}

int pinna_filter_check_shape(const struct pinna_filter *filter)
{
	u32 block = filter->block_frames;

	if (!filter->inputs || !filter->taps)
		return -EINVAL;
	if (filter->inputs > PINNA_MAX_INPUTS ||
	    filter->taps > PINNA_MAX_TAPS ||
	    filter->inputs * filter->taps > PINNA_MAX_TOTAL_TAPS)
		return -E2BIG;
	if (block < PINNA_MIN_BLOCK || block > PINNA_MAX_BLOCK ||
	    (block & (block - 1)))
		return -EINVAL;
	if (filter->frac_bits < PINNA_MIN_FRAC_BITS ||
	    filter->frac_bits > PINNA_MAX_FRAC_BITS)
		return -ERANGE;
	return slots_are_valid(filter) ? 0 : -EINVAL;
}

u64 pinna_filter_tap_sum(const struct pinna_filter *filter, u32 ear)
{
	u32 input, tap;
	u64 sum = 0;

	for (input = 0; input < filter->inputs; input++) {
		const s32 *path = pinna_filter_path(filter, input, ear);

		for (tap = 0; tap < filter->taps; tap++)
			sum += pinna_magnitude(path[tap]);
		pinna_breathe();
	}
	return sum;
}

int pinna_filter_check(const struct pinna_filter *filter)
{
	int err = pinna_filter_check_shape(filter);
	u32 ear;

	if (err)
		return err;
	for (ear = 0; ear < PINNA_EARS; ear++)
		if (pinna_filter_tap_sum(filter, ear) >
		    (u64)PINNA_MAX_TAP_SUM << filter->frac_bits)
			return -ERANGE;
	return 0;
}
