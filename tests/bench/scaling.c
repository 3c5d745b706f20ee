// SPDX-License-Identifier: GPL-2.0-or-later
/* How the convolver's costs grow with the filter, and shrink with silent inputs. */
#include <malloc.h>
#include <math.h>

#include "rig.h"

/* Each is ten times the last, as far as the limit allows. */
static const u32 lengths[] = { 480, 4800, 48000, PINNA_MAX_TAPS };

#define LENGTHS ARRAY_SIZE(lengths)

/**
 * struct entrant - one length of filter
 * @busy: with noise on all six inputs
 * @stereo: with noise on two
 * @memory_mb: what one convolver and its filter take
 * @busy_ns: the least time for a frame so far
 * @stereo_ns: likewise
 * @load_ns: the least time to make the filter ready
 */
struct entrant {
	struct rig *busy;
	struct rig *stereo;
	double memory_mb;
	double busy_ns;
	double stereo_ns;
	double load_ns;
};

static double allocated_mb(void)
{
	struct mallinfo2 heap = mallinfo2();

	return (double)(heap.uordblks + heap.hblkhd) / 1e6;
}

static void enter(struct entrant *entrant, u32 taps, u32 block)
{
	const struct pinna_isa *isa = pinna_isa_find(NULL);
	double before_mb;

	entrant->stereo = rig_create(isa, BENCH_INPUTS, taps, block);
	entrant->stereo->busy_inputs = 2;
	rig_settle(entrant->stereo);
	entrant->busy = rig_alloc(BENCH_INPUTS, taps, block);
	before_mb = allocated_mb();
	rig_start(entrant->busy, isa);
	entrant->memory_mb = allocated_mb() - before_mb;
	entrant->busy_ns = INFINITY;
	entrant->stereo_ns = INFINITY;
	entrant->load_ns = INFINITY;
}

static double load_ns(const struct rig *rig)
{
	double start = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID), time;
	struct pinna_segments segments;
	u32 i;

	if (pinna_filter_check(&rig->filter) ||
	    pinna_convolver_prepare(&rig->convolver, &rig->filter, &segments))
		bench_fail("the engine refuses the filter");
	time = bench_clock_ns(CLOCK_PROCESS_CPUTIME_ID) - start;
	for (i = 0; i < segments.tiers; i++)
		pinna_segment_free(segments.of[i]);
	return time;
}

static void run_round(struct entrant *entrant)
{
	entrant->busy_ns = fmin(entrant->busy_ns, rig_time_ns(entrant->busy));
	entrant->stereo_ns =
		fmin(entrant->stereo_ns, rig_time_ns(entrant->stereo));
	entrant->load_ns = fmin(entrant->load_ns, load_ns(entrant->busy));
}

static void measure(json_t *rows, u32 block)
{
	struct entrant entrants[LENGTHS];
	size_t i;

	for (i = 0; i < LENGTHS; i++)
		enter(&entrants[i], lengths[i], block);
	for (i = 0; i < LENGTHS * BENCH_ROUNDS; i++)
		run_round(&entrants[i % LENGTHS]);
	for (i = 0; i < LENGTHS; i++) {
		const struct entrant *it = &entrants[i];

		json_array_append_new(
			rows,
			json_pack("{si si sf sf sf sf sf}", "taps", lengths[i],
				  "block", block, "pinna_ns", it->busy_ns,
				  "growth",
				  it->busy_ns / entrants[i ? i - 1 : 0].busy_ns,
				  "stereo_share", it->stereo_ns / it->busy_ns,
				  "load_ms", it->load_ns / 1e6, "memory_mb",
				  it->memory_mb));
		rig_free(it->busy);
		rig_free(it->stereo);
	}
}

json_t *bench_scaling(void)
{
	json_t *rows = json_array();

	measure(rows, 64);
	measure(rows, 256);
	return rows;
}
