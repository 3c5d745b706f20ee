// SPDX-License-Identifier: GPL-2.0-or-later
/* The limits on a filter, on which the rest of the engine relies. */
#include "filter.h"
#include "fixed.h"
#include "swing.h"

static bool slot_is_known(u8 slot)
{
	return slot < PINNA_SLOT_SPEAKERS || pinna_slot_is_stereo(slot) ||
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
	if (!slots_are_valid(filter) ||
	    !pinna_swing_is_valid(&filter->swing, filter->taps))
		return -EINVAL;
	return 0;
}

int pinna_filter_check_patch(const struct pinna_filter *filter, u32 taps)
{
	if (!taps || taps < filter->swing.taps)
		return -EINVAL;
	return taps > min_t(u32, filter->taps, PINNA_MAX_UPDATE_TAPS) ? -E2BIG :
									0;
}

/* Of the first @count taps of each path to @ear, in a matrix whose paths have @taps. */
static u64 sum_set(const s32 *data, u32 inputs, u32 taps, u32 count, u32 ear)
{
	u32 input, tap;
	u64 sum = 0;

	for (input = 0; input < inputs; input++) {
		const s32 *path =
			data + (size_t)(input * PINNA_EARS + ear) * taps;

		for (tap = 0; tap < count; tap++)
			sum += pinna_magnitude(path[tap]);
		pinna_breathe();
	}
	return sum;
}

/* The same and the whole second set, for the data of @filter or of a patch to it. */
static u64 sum_sets(const struct pinna_filter *filter, const s32 *data,
		    u32 taps, u32 count, u32 ear)
{
	u32 second = filter->swing.taps;

	return sum_set(data, filter->inputs, taps, count, ear) +
	       sum_set(pinna_filter_second_set(filter, data, taps),
		       filter->inputs, second, second, ear);
}

u64 pinna_filter_tap_sum(const struct pinna_filter *filter, u32 ear)
{
	return sum_sets(filter, filter->data, filter->taps, filter->taps, ear);
}

static int check_sum(const struct pinna_filter *filter, u64 sum)
{
	/* The limit is 2^14 and @frac_bits at most 48, so this fits. */
	return sum > (u64)PINNA_MAX_TAP_SUM << filter->frac_bits ? -ERANGE : 0;
}

int pinna_filter_check_sums(const struct pinna_filter *filter,
			    u64 sum[PINNA_EARS])
{
	sum[0] = pinna_filter_tap_sum(filter, 0);
	sum[1] = pinna_filter_tap_sum(filter, 1);
	return check_sum(filter, max_t(u64, sum[0], sum[1]));
}

int pinna_filter_check(const struct pinna_filter *filter)
{
	u64 sum[PINNA_EARS];

	return pinna_filter_check_shape(filter) ?:
		       pinna_filter_check_sums(filter, sum);
}

int pinna_filter_patch_sums(const struct pinna_filter *filter,
			    const struct pinna_patch *patch,
			    u64 sum[PINNA_EARS])
{
	u32 taps = patch->taps, ear;
	int err = 0;

	for (ear = 0; ear < PINNA_EARS && !err; ear++) {
		sum[ear] -=
			sum_sets(filter, filter->data, filter->taps, taps, ear);
		sum[ear] += sum_sets(filter, patch->data, taps, taps, ear);
		err = check_sum(filter, sum[ear]);
	}
	return err;
}

/* Copy as much of each path as the shorter of the two matrices has. */
static void copy_paths(s32 *to, size_t to_taps, const s32 *from,
		       size_t from_taps, u32 inputs)
{
	size_t path;

	for (path = 0; path < (size_t)inputs * PINNA_EARS; path++)
		memcpy(to + path * to_taps, from + path * from_taps,
		       min_t(size_t, to_taps, from_taps) * sizeof(*to));
}

void pinna_filter_patch(const struct pinna_filter *filter, s32 *data,
			const struct pinna_patch *patch)
{
	size_t paths = (size_t)filter->inputs * PINNA_EARS;

	copy_paths(data, filter->taps, patch->data, patch->taps,
		   filter->inputs);
	memcpy(data + paths * filter->taps,
	       pinna_filter_second_set(filter, patch->data, patch->taps),
	       paths * filter->swing.taps * sizeof(*data));
}

int pinna_filter_copy_start(struct pinna_filter *copy,
			    const struct pinna_filter *filter, u32 taps,
			    const struct pinna_patch *patch)
{
	s32 *data =
		pinna_zalloc(pinna_filter_values(filter, taps) * sizeof(*data));

	if (!data)
		return -ENOMEM;
	copy_paths(data, taps, filter->data, filter->taps, filter->inputs);
	*copy = *filter;
	copy->taps = taps;
	copy->data = data;
	pinna_filter_patch(copy, data, patch);
	return 0;
}
