// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "dsp/fixed.h"
#include "rig.h"

#define SCHEDULE_REPEATS 51

void rig_call(struct rig *rig)
{
	size_t offset = rig->convolver.ring.time % BENCH_NOISE_FRAMES;
	s64 *const out[PINNA_EARS] = { rig->out[0], rig->out[1] };
	struct pinna_garbage *garbage = NULL;
	const s32 *in[PINNA_MAX_INPUTS] = { NULL };
	size_t i;

	for (i = 0; i < rig->busy_inputs; i++)
		in[i] = rig->noise + i * BENCH_NOISE_FRAMES + offset;
	pinna_convolver_run(&rig->convolver, in, out, rig->filter.block_frames,
			    &garbage);
	if (garbage)
		pinna_garbage_free(garbage);
}

struct rig *rig_alloc(u32 inputs, u32 taps, u32 block)
{
	struct rig *rig = bench_alloc(1, sizeof(*rig));

	/* The scale gives each ear a power gain of about 1. */
	rig->taps = bench_noise((size_t)inputs * PINNA_EARS * taps, S32_MAX, 1);
	rig->filter = (struct pinna_filter){
		.block_frames = block,
		.inputs = inputs,
		.taps = taps,
		.frac_bits = 31 + lround(log2(inputs * taps / 3.0) / 2),
		.data = rig->taps,
	};
	rig->noise = bench_noise((size_t)inputs * BENCH_NOISE_FRAMES,
				 1 << (PINNA_BUS_BITS - 1), 2);
	for (rig->busy_inputs = 0; rig->busy_inputs < inputs;
	     rig->busy_inputs++)
		rig->filter.slot[rig->busy_inputs] =
			PINNA_SLOT_FEED + rig->busy_inputs;
	return rig;
}

void rig_load(struct rig *rig)
{
	struct pinna_garbage *garbage = NULL;
	struct pinna_segments segments;

	if (pinna_convolver_prepare(&rig->convolver, &rig->filter, &segments))
		bench_fail("out of memory");
	pinna_convolver_offer(&rig->convolver, &segments, &garbage);
}

void rig_settle(struct rig *rig)
{
	u64 end =
		rig->convolver.ring.time + rig->filter.taps + PINNA_MAX_POINTS;

	while (rig->convolver.ring.time < end ||
	       rig->convolver.ring.time % PINNA_MAX_POINTS)
		rig_call(rig);
}

void rig_start(struct rig *rig, const struct pinna_isa *isa)
{
	if (pinna_convolver_init(&rig->convolver, &rig->filter, isa->ops))
		bench_fail("out of memory");
	rig_load(rig);
	rig_settle(rig);
}

struct rig *rig_create(const struct pinna_isa *isa, u32 inputs, u32 taps,
		       u32 block)
{
	struct rig *rig = rig_alloc(inputs, taps, block);

	rig_start(rig, isa);
	return rig;
}

void rig_free(struct rig *rig)
{
	pinna_convolver_release(&rig->convolver);
	free(rig->taps);
	free(rig->noise);
	free(rig);
}

double rig_time_ns(struct rig *rig)
{
	double start = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID);
	u32 done;

	for (done = 0; done < BENCH_ROUND_FRAMES;
	     done += rig->filter.block_frames)
		rig_call(rig);
	return (bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID) - start) / done;
}

double rig_worst_call_ns(struct rig *rig, double *mean_ns)
{
	size_t positions = PINNA_MAX_POINTS / rig->filter.block_frames, i;
	double(*times)[SCHEDULE_REPEATS] =
		bench_alloc(positions, sizeof(*times));
	double worst = 0;

	for (i = 0; i < positions * SCHEDULE_REPEATS; i++) {
		double start = bench_clock_ns(CLOCK_MONOTONIC);

		rig_call(rig);
		times[i % positions][i / positions] =
			bench_clock_ns(CLOCK_MONOTONIC) - start;
	}
	*mean_ns = 0;
	for (i = 0; i < positions; i++) {
		double median = bench_median(times[i], SCHEDULE_REPEATS);

		worst = fmax(worst, median);
		*mean_ns += median / (double)positions;
	}
	free(times);
	return worst;
}
