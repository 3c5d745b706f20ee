// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Each of the engine's allocations fails in turn. The kernel's fault injection cannot
 * do that, since kvzalloc() tries again by other means. ASan looks for the leaks.
 */
#include "unit.h"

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

static void every_failure_is_reported_and_leaks_nothing(void **state)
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

	(void)state;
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

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_failure_is_reported_and_leaks_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
