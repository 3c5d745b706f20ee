// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The longest stretch that the module would spend with preemption off: while a
 * filter is loaded, plays, and fades to another. Every repeat opens the same
 * sections in the same order, so an interruption drops out of their medians.
 */
#include <malloc.h>
#include <math.h>

#include "rig.h"

#define REPEATS 5
#define MAX_SECTIONS (1 << 20)

/**
 * struct stopwatch - the sections of the filter in hand
 * @times_ns: [MAX_SECTIONS][REPEATS], or NULL while nothing is timed
 * @repeat: which this is
 * @count: of its sections so far
 * @start_ns: of the open one
 */
static struct stopwatch {
	double (*times_ns)[REPEATS];
	size_t repeat;
	size_t count;
	double start_ns;
} watch;

void pinna_vector_probe(bool begins)
{
	if (!watch.times_ns)
		return;
	if (watch.count == MAX_SECTIONS)
		bench_fail("too many sections to time");
	if (begins)
		watch.start_ns = bench_clock_ns(CLOCK_MONOTONIC);
	else
		watch.times_ns[watch.count++][watch.repeat] =
			bench_clock_ns(CLOCK_MONOTONIC) - watch.start_ns;
}

static json_t *measure(const struct pinna_isa *isa, u32 inputs, u32 taps,
		       u32 block)
{
	double worst_ns = 0;
	size_t i;

	watch.times_ns = bench_alloc(MAX_SECTIONS, sizeof(*watch.times_ns));
	for (watch.repeat = 0; watch.repeat < REPEATS; watch.repeat++) {
		struct rig *rig;

		watch.count = 0;
		rig = rig_create(isa, inputs, taps, block);
		rig_load(rig);
		for (i = 0; i < 4 * PINNA_MAX_POINTS / block; i++)
			rig_call(rig);
		rig_free(rig);
	}
	for (i = 0; i < watch.count; i++)
		worst_ns = fmax(worst_ns,
				bench_median(watch.times_ns[i], REPEATS));
	free(watch.times_ns);
	watch.times_ns = NULL;
	return json_pack("{ss si si si sf}", "isa", isa->name, "inputs", inputs,
			 "taps", taps, "block", block, "longest_us",
			 worst_ns / 1e3);
}

json_t *bench_sections(void)
{
	static const u32 shapes[][3] = {
		{ BENCH_INPUTS, 48000, 64 },
		{ 8, PINNA_MAX_TAPS, PINNA_MAX_BLOCK },
		{ PINNA_MAX_INPUTS, PINNA_MAX_TOTAL_TAPS / PINNA_MAX_INPUTS,
		  PINNA_MIN_BLOCK },
		{ PINNA_MAX_INPUTS, PINNA_DIRECT_TAPS, PINNA_MAX_BLOCK },
	};
	json_t *rows = json_array();
	const struct pinna_isa *isa;
	size_t i;

	/* The kernel's memory is mapped when it is allocated, so repeats must reuse their pages. */
	mallopt(M_MMAP_MAX, 0);
	mallopt(M_TRIM_THRESHOLD, -1);
	for (isa = pinna_isas; isa->name; isa++) {
		if (!isa->usable() || !isa->ops->vector)
			continue;
		for (i = 0; i < ARRAY_SIZE(shapes); i++)
			json_array_append_new(rows, measure(isa, shapes[i][0],
							    shapes[i][1],
							    shapes[i][2]));
	}
	return rows;
}
