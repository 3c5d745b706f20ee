// SPDX-License-Identifier: GPL-2.0-or-later
/* The convolver beside its peers, on the same filters. */
#include <math.h>
#include <stdio.h>

#include "peer.h"
#include "rig.h"

#define MAX_ISAS 4

/* Adds ISA_ns, and the speed-up over zita, for an instruction set that is not the best. */
static void add_lesser(json_t *row, const char *isa, double ns, double zita_ns)
{
	char key[32];

	snprintf(key, sizeof(key), "%s_ns", isa);
	json_object_set_new(row, key, json_real(ns));
	snprintf(key, sizeof(key), "%s_speedup", isa);
	json_object_set_new(row, key, json_real(zita_ns / ns));
}

static json_t *measure(u32 taps, u32 block)
{
	double ns[MAX_ISAS], zita_ns = INFINITY, pipewire_ns = INFINITY;
	double worst_ns, mean_ns;
	const struct pinna_isa *isa = pinna_isa_find(NULL);
	struct rig *rigs[MAX_ISAS] = { NULL };
	size_t count = 0, round, i;
	struct peer zita, pipewire;
	json_t *row;

	/* A CPU that has one instruction set has all that follow it. */
	do {
		rigs[count] =
			rig_create(&isa[count], BENCH_INPUTS, taps, block);
		ns[count++] = INFINITY;
	} while (isa[count].name);
	zita = peer_create(&peer_zita, &rigs[0]->filter);
	pipewire = peer_create(&peer_pipewire, &rigs[0]->filter);
	for (round = 0; round < BENCH_ROUNDS; round++) {
		for (i = 0; i < count; i++)
			ns[i] = fmin(ns[i], rig_time_ns(rigs[i]));
		zita_ns = fmin(zita_ns, peer_time_ns(zita));
		pipewire_ns = fmin(pipewire_ns, peer_time_ns(pipewire));
	}
	worst_ns = rig_worst_call_ns(rigs[0], &mean_ns);
	row = json_pack("{si si ss sf sf sf sf sf sf sf}", "taps", taps,
			"block", block, "isa", isa->name, "pinna_ns", ns[0],
			"zita_ns", zita_ns, "pipewire_ns", pipewire_ns,
			"speedup", zita_ns / ns[0], "pipewire_speedup",
			pipewire_ns / ns[0], "worst_call_ns", worst_ns,
			"worst_to_mean", worst_ns / mean_ns);
	for (i = 1; i < count; i++)
		add_lesser(row, isa[i].name, ns[i], zita_ns);
	for (i = 0; i < count; i++)
		rig_free(rigs[i]);
	peer_free(zita);
	peer_free(pipewire);
	return row;
}

json_t *bench_convolution(void)
{
	static const u32 blocks[] = { 64, 256 },
			 lengths[] = { 512, 4096, 48000 };
	json_t *rows = json_array();
	size_t i, j;

	for (i = 0; i < ARRAY_SIZE(blocks); i++)
		for (j = 0; j < ARRAY_SIZE(lengths); j++)
			json_array_append_new(rows,
					      measure(lengths[j], blocks[i]));
	return rows;
}
