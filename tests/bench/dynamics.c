// SPDX-License-Identifier: GPL-2.0-or-later
/* The compressor and the limiter together, beside the shortest convolution. */
#include <math.h>

#include "dsp/compressor.h"
#include "dsp/limiter.h"
#include "rig.h"

#define BLOCK PINNA_DEFAULT_BLOCK
#define THRESHOLD_CDB (-300)

static const struct scene {
	const char *state;
	u32 bands;
	double peak_db;
} scenes[] = {
	{ "idle", 4, -12 },
	{ "watching", 4, -6 },
	{ "reducing", 4, 12 },
	{ "reducing", PINNA_MAX_BANDS, 12 },
};

struct chain {
	struct pinna_compressor compressor;
	struct pinna_limiter limiter;
	s64 noise[PINNA_EARS][BENCH_NOISE_FRAMES];
	s64 wide[PINNA_EARS][BLOCK];
	s32 out[PINNA_EARS * BLOCK];
};

static void set_up(struct pinna_compressor *compressor, u32 bands)
{
	struct pinna_drc drc = { .bands = bands };
	struct pinna_compressor_setup setup;

	for (u32 i = 0; i < bands; i++) {
		u32 top_hz = i + 1 < bands ? 250 << i : 0;

		drc.band[i] = (struct pinna_band){
			.top_hz = { top_hz, top_hz },
			.threshold_cdb = THRESHOLD_CDB,
			.ratio_percent = 800,
			.attack_us = 5000,
			.release_us = 200000,
		};
	}
	if (pinna_compressor_prepare(&setup, &drc, BENCH_RATE))
		bench_fail("the compressor refuses its setup");
	pinna_compressor_init(compressor, BENCH_RATE);
	pinna_compressor_set(compressor, &setup);
	pinna_compressor_reset(compressor);
}

/* The noise swells again and again, so that the gain never comes to rest. */
static struct chain *chain_create(const struct scene *scene)
{
	struct chain *chain = bench_alloc(1, sizeof(*chain));
	double peak = pow(10, scene->peak_db / 20);

	set_up(&chain->compressor, scene->bands);
	pinna_limiter_init(&chain->limiter, BENCH_RATE);
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		s32 *noise = bench_noise(BENCH_NOISE_FRAMES, S32_MAX, ear);

		for (u32 i = 0; i < BENCH_NOISE_FRAMES; i++)
			chain->noise[ear][i] =
				(s64)(noise[i] * peak *
				      (3 + (double)i / BENCH_NOISE_FRAMES) / 4);
		free(noise);
	}
	return chain;
}

static double chain_time_ns(struct chain *chain)
{
	s64 *const wide[PINNA_EARS] = { chain->wide[0], chain->wide[1] };
	double start = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID);
	u32 done;

	for (done = 0; done < BENCH_ROUND_FRAMES; done += BLOCK) {
		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			memcpy(wide[ear],
			       chain->noise[ear] + done % BENCH_NOISE_FRAMES,
			       sizeof(chain->wide[ear]));
		pinna_compressor_run(&chain->compressor, wide, BLOCK);
		pinna_limiter_run(&chain->limiter, chain->out, wide, BLOCK);
	}
	return (bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID) - start) / done;
}

static json_t *measure(const struct scene *scene, struct rig *rig)
{
	struct chain *chain = chain_create(scene);
	double dynamics_ns = INFINITY, convolution_ns = INFINITY;
	struct pinna_compressor_stats stats;

	for (int round = 0; round < BENCH_ROUNDS; round++) {
		dynamics_ns = fmin(dynamics_ns, chain_time_ns(chain));
		convolution_ns = fmin(convolution_ns, rig_time_ns(rig));
	}
	pinna_compressor_get_stats(&chain->compressor, &stats);
	free(chain);
	return json_pack("{ss si sf sf sf sf}", "state", scene->state, "bands",
			 scene->bands, "reduction_db",
			 stats.reduction_cdb[0] / 100.0, "dynamics_ns",
			 dynamics_ns, "convolution_ns", convolution_ns, "ratio",
			 dynamics_ns / convolution_ns);
}

json_t *bench_dynamics(void)
{
	struct rig *rig =
		rig_create(pinna_isa_find(NULL), BENCH_INPUTS, 512, BLOCK);
	json_t *rows = json_array();

	for (size_t i = 0; i < ARRAY_SIZE(scenes); i++)
		json_array_append_new(rows, measure(&scenes[i], rig));
	rig_free(rig);
	return rows;
}
