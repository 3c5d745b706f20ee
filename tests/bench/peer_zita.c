// SPDX-License-Identifier: GPL-2.0-or-later
/* zita-convolver as a peer. The process's CPU time counts that of its threads too. */
#include "peer.h"
#include "zita.h"

struct zita_peer {
	struct zita *zita;
	u32 block;
	float noise[BENCH_INPUTS][BENCH_NOISE_FRAMES];
	float out[PINNA_EARS][PINNA_MAX_BLOCK];
};

static void *start(const struct pinna_filter *filter, const float *taps,
		   u32 partition)
{
	struct zita_peer *peer = bench_alloc(1, sizeof(*peer));

	peer->block = filter->block_frames;
	peer->zita = zita_create(taps, BENCH_INPUTS, filter->taps, peer->block,
				 partition);
	if (!peer->zita)
		bench_fail("zita-convolver refuses the filter");
	for (size_t i = 0; i < BENCH_INPUTS; i++)
		for (size_t k = 0; k < BENCH_NOISE_FRAMES; k++)
			peer->noise[i][k] = (float)(drand48() - 0.5);
	return peer;
}

static double time_ns(void *convolver, u32 frames)
{
	struct zita_peer *peer = convolver;
	float *const out[PINNA_EARS] = { peer->out[0], peer->out[1] };
	double begun = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID);
	const float *in[BENCH_INPUTS];

	for (size_t done = 0; done < frames; done += peer->block) {
		for (size_t i = 0; i < BENCH_INPUTS; i++)
			in[i] = peer->noise[i] + done % BENCH_NOISE_FRAMES;
		zita_run(peer->zita, in, out);
	}
	return (bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID) - begun) / frames;
}

static void stop(void *convolver)
{
	struct zita_peer *peer = convolver;

	zita_free(peer->zita);
	free(peer);
}

const struct peer_kind peer_zita = { start, time_ns, stop, ZITA_MAX_PARTITION };
