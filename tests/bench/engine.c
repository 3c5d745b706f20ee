// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The whole engine on the presets, from a stream's samples to the output, beside
 * PipeWire's convolver alone on the same taps.
 */
#include <math.h>

#include "base/error.h"
#include "core/design.h"
#include "peer.h"
#include "signal/player.h"

/* Noise that peaks at -18 dBFS in every channel, as a loud scene would. */
#define NOISE_PEAK (1 << 28)

static const struct scene {
	const char *preset;
	const char *layout;
} scenes[] = {
	{ "film", "7.1" },
	{ "film", "7.1.4" },
	{ "music", "stereo" },
};

static void must(int err)
{
	if (err)
		bench_fail(failure_message());
}

static double engine_time_ns(struct pinna_engine *engine,
			     const struct pinna_filter *filter,
			     const s32 *noise)
{
	double start = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID);
	s32 out[PINNA_CHUNK_FRAMES * PINNA_EARS];
	size_t done;

	for (done = 0; done < BENCH_ROUND_FRAMES; done += PINNA_CHUNK_FRAMES) {
		pinna_engine_mix(
			engine, filter->slot, filter->inputs, PINNA_FORMAT_S32,
			noise + done % BENCH_NOISE_FRAMES * filter->inputs, 0,
			PINNA_CHUNK_FRAMES);
		pinna_engine_run(engine, out, PINNA_CHUNK_FRAMES);
	}
	return (bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID) - start) /
	       (double)done;
}

static json_t *measure(const struct scene *scene)
{
	struct design design __free(design) = { 0 };
	struct player player __free(player) = { 0 };
	const struct pinna_filter *filter = &design.filter;
	double ns = INFINITY, pipewire_ns = INFINITY;
	struct design_options options;
	struct peer pipewire;
	s32 *noise;

	design_options_init(&options);
	must(design_options_set(&options,
				option_find(design_option_table, "layout"),
				scene->layout));
	must(design_make(&design, scene->preset, &options,
			 &(struct design_target){ .rate = BENCH_RATE }));
	must(player_init(&player,
			 &(struct player_setup){ .filter = filter,
						 .rate = BENCH_RATE }));
	noise = bench_noise((size_t)BENCH_NOISE_FRAMES * filter->inputs,
			    NOISE_PEAK, 1);
	pipewire = peer_create(&peer_pipewire, filter);
	for (int round = 0; round < BENCH_ROUNDS; round++) {
		ns = fmin(ns, engine_time_ns(player.engine, filter, noise));
		pipewire_ns = fmin(pipewire_ns, peer_time_ns(pipewire));
	}
	peer_free(pipewire);
	free(noise);
	return json_pack("{ss ss si sf sf sf sf}", "preset", scene->preset,
			 "layout", scene->layout, "taps", filter->taps,
			 "pinna_ns", ns, "core_percent", ns * BENCH_RATE / 1e7,
			 "pipewire_ns", pipewire_ns, "pipewire_speedup",
			 pipewire_ns / ns);
}

json_t *bench_engine(void)
{
	json_t *rows = json_array();

	for (size_t i = 0; i < ARRAY_SIZE(scenes); i++)
		json_array_append_new(rows, measure(&scenes[i]));
	return rows;
}
