// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "peer.h"

#define TRIAL_ROUNDS 5

static float *taps_as_floats(const struct pinna_filter *filter)
{
	size_t count = pinna_filter_values(filter, filter->taps);
	float *taps = bench_alloc(count, sizeof(*taps));

	for (size_t i = 0; i < count; i++)
		taps[i] =
			(float)ldexp(filter->data[i], -(int)filter->frac_bits);
	return taps;
}

static double trial_ns(struct peer peer)
{
	double ns = INFINITY;

	for (int round = 0; round < TRIAL_ROUNDS; round++)
		ns = fmin(ns, peer.kind->time_ns(peer.convolver,
						 2 * BENCH_NOISE_FRAMES));
	return ns;
}

struct peer peer_create(const struct peer_kind *kind,
			const struct pinna_filter *filter)
{
	float *taps = taps_as_floats(filter);
	struct peer best = { 0 };
	double best_ns = INFINITY;

	for (u32 partition = filter->block_frames;
	     partition <= min_t(u32, kind->max_partition, filter->taps);
	     partition *= 2) {
		struct peer peer = { kind,
				     kind->start(filter, taps, partition) };
		double ns = trial_ns(peer);
		struct peer slower = ns < best_ns ? best : peer;

		if (ns < best_ns) {
			best = peer;
			best_ns = ns;
		}
		if (slower.kind)
			peer_free(slower);
	}
	free(taps);
	return best;
}
