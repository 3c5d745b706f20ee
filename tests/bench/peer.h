/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Other convolvers, each with its fastest setting for one filter. */
#ifndef PINNA_BENCH_PEER_H
#define PINNA_BENCH_PEER_H

#include "bench.h"
#include "dsp/filter.h"

/**
 * struct peer_kind - a convolver that has one setting, its longest partition
 * @start: returns one that runs @filter, whose values as floats are @taps
 * @time_ns: runs it on noise, and returns the CPU time per frame
 * @stop: frees it
 * @max_partition: the most that is worth trying
 */
struct peer_kind {
	void *(*start)(const struct pinna_filter *filter, const float *taps,
		       u32 partition);
	double (*time_ns)(void *convolver, u32 frames);
	void (*stop)(void *convolver);
	u32 max_partition;
};

extern const struct peer_kind peer_pipewire, peer_zita;

struct peer {
	const struct peer_kind *kind;
	void *convolver;
};

struct peer peer_create(const struct peer_kind *kind,
			const struct pinna_filter *filter);

/* One round. */
static inline double peer_time_ns(struct peer peer)
{
	return peer.kind->time_ns(peer.convolver, BENCH_ROUND_FRAMES);
}

static inline void peer_free(struct peer peer)
{
	peer.kind->stop(peer.convolver);
}

#endif
