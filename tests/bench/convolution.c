// SPDX-License-Identifier: GPL-2.0-or-later
/* The convolver beside zita-convolver, on the same filters and the same input. */
#include <math.h>
#include <stdio.h>

#include "dsp/fixed.h"
#include "rig.h"
#include "zita.h"

struct rival {
	struct zita *zita;
	u32 block;
	float *taps;
	float *noise;
	float out[PINNA_EARS][PINNA_MAX_BLOCK];
};

static float *to_float(const s32 *values, size_t count, u32 frac_bits)
{
	float *floats = bench_alloc(count, sizeof(*floats));
	size_t i;

	for (i = 0; i < count; i++)
		floats[i] = (float)ldexp(values[i], -(int)frac_bits);
	return floats;
}

/* The process's CPU time counts that of zita's threads too. */
static double rival_time_ns(struct rival *rival, struct zita *zita, u32 frames)
{
	float *const out[PINNA_EARS] = { rival->out[0], rival->out[1] };
	double start = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID);
	const float *in[BENCH_INPUTS];
	size_t done, i;

	for (done = 0; done < frames; done += rival->block) {
		for (i = 0; i < BENCH_INPUTS; i++)
			in[i] = rival->noise + i * BENCH_NOISE_FRAMES +
				done % BENCH_NOISE_FRAMES;
		zita_run(zita, in, out);
	}
	return (bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID) - start) / frames;
}

/* Try every maximum partition, and keep the one that is fastest. */
static void rival_tune(struct rival *rival, u32 taps)
{
	double best = INFINITY;
	u32 partition;

	for (partition = rival->block;
	     partition <= ZITA_MAX_PARTITION && partition <= taps;
	     partition *= 2) {
		struct zita *zita = zita_create(rival->taps, BENCH_INPUTS, taps,
						rival->block, partition);
		double time = INFINITY;
		int round;

		if (!zita)
			bench_fail("zita-convolver refuses the filter");
		for (round = 0; round < 3; round++)
			time = fmin(time,
				    rival_time_ns(rival, zita,
						  2 * BENCH_NOISE_FRAMES));
		if (time < best) {
			struct zita *slower = rival->zita;

			best = time;
			rival->zita = zita;
			zita = slower;
		}
		if (zita)
			zita_free(zita);
	}
}

static struct rival *rival_create(const struct rig *rig)
{
	struct rival *rival = bench_alloc(1, sizeof(*rival));
	const struct pinna_filter *filter = &rig->filter;

	rival->block = filter->block_frames;
	rival->taps = to_float(filter->data,
			       (size_t)BENCH_INPUTS * PINNA_EARS * filter->taps,
			       filter->frac_bits);
	rival->noise = to_float(rig->noise,
				(size_t)BENCH_INPUTS * BENCH_NOISE_FRAMES,
				PINNA_BUS_BITS);
	rival_tune(rival, filter->taps);
	return rival;
}

static void rival_free(struct rival *rival)
{
	zita_free(rival->zita);
	free(rival->taps);
	free(rival->noise);
	free(rival);
}

#define MAX_ISAS 4

/* Adds ISA_ns, and the speed-up, for an instruction set that is not the best. */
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
	double ns[MAX_ISAS], zita_ns = INFINITY, worst_ns, mean_ns;
	const struct pinna_isa *isa = pinna_isa_find(NULL);
	struct rig *rigs[MAX_ISAS] = { NULL };
	size_t count = 0, round, i;
	struct rival *rival;
	json_t *row;

	/* A CPU that has one instruction set has all that follow it. */
	do {
		rigs[count] =
			rig_create(&isa[count], BENCH_INPUTS, taps, block);
		ns[count++] = INFINITY;
	} while (isa[count].name);
	rival = rival_create(rigs[0]);
	for (round = 0; round < BENCH_ROUNDS; round++) {
		for (i = 0; i < count; i++)
			ns[i] = fmin(ns[i], rig_time_ns(rigs[i]));
		zita_ns = fmin(zita_ns, rival_time_ns(rival, rival->zita,
						      BENCH_ROUND_FRAMES));
	}
	worst_ns = rig_worst_call_ns(rigs[0], &mean_ns);
	row = json_pack("{si si ss sf sf sf sf sf}", "taps", taps, "block",
			block, "isa", isa->name, "pinna_ns", ns[0], "zita_ns",
			zita_ns, "speedup", zita_ns / ns[0], "worst_call_ns",
			worst_ns, "worst_to_mean", worst_ns / mean_ns);
	for (i = 1; i < count; i++)
		add_lesser(row, isa[i].name, ns[i], zita_ns);
	for (i = 0; i < count; i++)
		rig_free(rigs[i]);
	rival_free(rival);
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
