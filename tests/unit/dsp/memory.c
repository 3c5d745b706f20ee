// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Each of the engine's allocations fails in turn. The kernel's fault injection cannot
 * do that, since kvzalloc() tries again by other means. ASan looks for the leaks, and
 * counts what a run of uploads can make the engine hold.
 */
#include "../unit.h"

#include "dsp/engine.h"

#define TAPS 9000
#define SWING_TAPS 600

static long countdown;

/* The linker's --wrap gives these their names. */
void *__real_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
	return --countdown ? __real_calloc(count, size) : NULL;
}

static int live(const struct pinna_filter *filter)
{
	const struct pinna_patch patch = { SWING_TAPS, filter->data };
	struct pinna_engine *engine = pinna_engine_create(
		PINNA_DEFAULT_RATE, pinna_isa_find(NULL), 0);
	s32 out[PINNA_CHUNK_FRAMES * PINNA_EARS];
	struct pinna_change *change;
	int err = 0;

	if (!engine)
		return -ENOMEM;
	/* A new convolver, the same one again, and a patch. */
	for (int step = 0; step < 3 && !err; step++) {
		err = step < 2 ?
			      pinna_engine_prepare(engine, filter, 0, &change) :
			      pinna_engine_prepare_patch(engine, filter, &patch,
							 &change);
		if (!err)
			pinna_engine_commit(engine, change);
		pinna_engine_run(engine, out, PINNA_CHUNK_FRAMES);
	}
	pinna_engine_free(engine);
	return err;
}

UNIT_TEST(every_failure_is_reported_and_leaks_nothing)
{
	static s32 taps[PINNA_EARS * (TAPS + SWING_TAPS)];
	const struct pinna_filter filter = {
		.block_frames = PINNA_DEFAULT_BLOCK,
		.inputs = 1,
		.taps = TAPS,
		.frac_bits = 24,
		.swing = { .taps = SWING_TAPS,
			   .period_frames = 4800,
			   .fade_frames = 100 },
		.data = taps,
	};
	long nth = 0;
	int err;

	for (size_t i = 0; i < ARRAY_SIZE(taps); i++)
		taps[i] = 1000;
	do {
		countdown = ++nth;
		err = live(&filter);
		assert_int_equal(err, countdown > 0 ? 0 : -ENOMEM);
	} while (err);
	countdown = 0;
	assert_true(nth > 30);
}

/* As docs/reference/security.md has it, less the two copies of the taps that the card keeps. */
#define MAX_ENGINE_BYTES (450 << 20)

size_t __sanitizer_get_current_allocated_bytes(void);

static void run_block(struct pinna_engine *engine, u32 block_frames)
{
	s32 out[PINNA_CHUNK_FRAMES * PINNA_EARS];

	pinna_engine_run(engine, out, block_frames);
	pinna_garbage_free(pinna_engine_collect(engine));
}

/*
 * The largest filters, while no fade has time to end: three in each convolver, and then one
 * that needs another. One tap in each partition is enough to have all of it allocated.
 */
UNIT_TEST(uploads_cannot_pile_up)
{
	static const u32 blocks[] = { 32, 32, 32, 64, 64, 64, 32, 32, 128 };
	struct pinna_filter filter = {
		.inputs = PINNA_MAX_INPUTS,
		.taps = PINNA_MAX_TOTAL_TAPS / PINNA_MAX_INPUTS,
		.frac_bits = 24,
		.swing = { .taps = PINNA_MAX_SWING_TAPS,
			   .period_frames = 4800,
			   .fade_frames = 100 },
	};
	s32 *taps = calloc(pinna_filter_values(&filter, filter.taps),
			   sizeof(*taps));
	size_t before = __sanitizer_get_current_allocated_bytes(), peak = 0;
	struct pinna_engine *engine = pinna_engine_create(
		PINNA_DEFAULT_RATE, pinna_isa_find(NULL), 0);

	for (u32 i = 0; i < filter.inputs; i++)
		filter.slot[i] = PINNA_SLOT_FEED + i;
	for (u32 i = 0; i < filter.taps; i += 32)
		taps[i] = taps[pinna_filter_values(&filter, filter.taps) - 1 -
			       i] = 1;
	filter.data = taps;
	for (size_t i = 0; i < ARRAY_SIZE(blocks); i++) {
		struct pinna_change *change;

		filter.block_frames = blocks[i];
		assert_int_equal(
			pinna_engine_prepare(engine, &filter, 0, &change), 0);
		peak = max_t(size_t, peak,
			     __sanitizer_get_current_allocated_bytes() -
				     before);
		pinna_engine_commit(engine, change);
		run_block(engine, i < 6 ? blocks[i] : 1);
	}
	pinna_engine_free(engine);
	free(taps);
	print_message("%zu MiB at the most\n", peak >> 20);
	assert_uint_in_range(peak, MAX_ENGINE_BYTES / 2, MAX_ENGINE_BYTES);
}
