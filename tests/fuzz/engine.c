// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Whatever the engine accepts, one change after another, stays under the ceiling. Plain C and
 * the fastest instruction set agree on every bit of it.
 */
#include "dsp/engine.h"
#include "dsp/limiter.h"
#include "fuzz.h"

#define MAX_INPUTS 3
#define MAX_TAPS 9000
#define MAX_STEPS 4
#define PATTERN 16
#define TWINS 2

/* A step in few bytes, most of whose values are valid. */
struct recipe {
	u8 kind;
	u8 block;
	u8 inputs;
	u8 frac_bits;
	u8 chunks;
	u8 bands;
	u8 times;
	u8 level;
	u16 taps;
	u16 swing_taps;
	u16 threshold;
	u16 ratio;
	u16 top_hz;
	u16 makeup;
	s32 tap[PATTERN];
	s32 sample[PATTERN];
};

/* An engine, and what the card would know of it. */
struct twin {
	struct pinna_engine *engine;
	struct pinna_filter filter;
	bool patchable;
};

static const u8 slots[MAX_INPUTS] = { PINNA_SLOT_FL, PINNA_SLOT_FR,
				      PINNA_SLOT_FC };

static struct pinna_drc make_drc(const struct recipe *recipe)
{
	struct pinna_drc drc = { .bands = 1 + recipe->bands % PINNA_MAX_BANDS,
				 .flags = recipe->bands >> 7,
				 .makeup_cdb = recipe->makeup / 2 % 2401 };

	for (u32 i = 0; i < drc.bands; i++) {
		u32 top_hz = i + 1 < drc.bands ? (i + 1) * recipe->top_hz : 0;

		drc.band[i] = (struct pinna_band){
			.top_hz = { top_hz, top_hz / 2 },
			.threshold_cdb =
				-(s32)(recipe->threshold * (i + 1) % 9001),
			.ratio_percent = 100 + recipe->ratio % 9901,
			.attack_us = recipe->times & 1 ? 1000000 : 100,
			.release_us = recipe->times & 2 ? 10000000 : 1000,
		};
	}
	return drc;
}

/* Most are short, so that many can be tried. */
static struct pinna_filter make_filter(const struct recipe *recipe)
{
	struct pinna_filter filter = {
		.block_frames = PINNA_MIN_BLOCK << recipe->block % 6,
		.inputs = 1 + recipe->inputs % MAX_INPUTS,
		.taps = 1 +
			recipe->taps % (recipe->block < 240 ? 600 : MAX_TAPS),
		.frac_bits = 16 + recipe->frac_bits % 34,
	};

	memcpy(filter.slot, slots, filter.inputs);
	if (recipe->swing_taps & 1)
		filter.swing = (struct pinna_swing){
			.taps = 1 + recipe->swing_taps / 2 % filter.taps,
			.period_frames = PINNA_MIN_SWING_FRAMES,
			.fade_frames = 1 + recipe->times,
			.shape = recipe->level % PINNA_SWING_SHAPES,
			.boost = PINNA_MAX_SWING_BOOST,
		};
	if (recipe->makeup & 1)
		filter.drc = make_drc(recipe);
	return filter;
}

static s32 *make_taps(const struct recipe *recipe, size_t count)
{
	s32 *taps = malloc(count * sizeof(*taps));

	for (size_t i = 0; i < count; i++)
		taps[i] = recipe->tap[i % PATTERN];
	return taps;
}

static void load(struct twin *twin, const struct recipe *recipe, u32 flags)
{
	struct pinna_filter filter = make_filter(recipe);
	struct pinna_change *change;

	filter.data =
		make_taps(recipe, pinna_filter_values(&filter, filter.taps));
	if (pinna_engine_prepare(twin->engine, &filter, flags, &change)) {
		pinna_free(filter.data);
		return;
	}
	pinna_engine_commit(twin->engine, change);
	pinna_free(twin->filter.data);
	twin->filter = filter;
	twin->patchable = !(flags & PINNA_PREPARE_BYPASS);
}

static void patch(struct twin *twin, const struct recipe *recipe)
{
	struct pinna_filter *filter = &twin->filter;
	struct pinna_patch patch = { .taps = 1 + recipe->taps % filter->taps };
	struct pinna_change *change;

	patch.data = make_taps(recipe, pinna_filter_values(filter, patch.taps));
	if (!pinna_engine_prepare_patch(twin->engine, filter, &patch,
					&change)) {
		pinna_engine_commit(twin->engine, change);
		pinna_filter_patch(filter, (s32 *)filter->data, &patch);
	}
	pinna_free(patch.data);
}

static void change(struct twin *twin, const struct recipe *recipe)
{
	s32 level =
		pinna_level_from_db(PINNA_LEVEL_MAX_CDB - 40 * recipe->level);

	pinna_engine_set_level(twin->engine, PINNA_SLOT_FL, level);
	pinna_engine_switch_compressor(twin->engine, recipe->times < 200);
	if (recipe->kind >= 240)
		pinna_engine_reset(twin->engine);
	if (recipe->kind & 4 && twin->patchable)
		patch(twin, recipe);
	else
		load(twin, recipe, recipe->kind % 4);
	pinna_garbage_free(pinna_engine_collect(twin->engine));
}

static void play(struct twin twins[TWINS], const struct recipe *recipe)
{
	s32 in[PINNA_CHUNK_FRAMES * MAX_INPUTS];
	s32 out[TWINS][PINNA_CHUNK_FRAMES * PINNA_EARS];
	int chunks = recipe->chunks % (recipe->chunks < 240 ? 6 : 64);

	for (size_t i = 0; i < ARRAY_SIZE(in); i++)
		in[i] = recipe->sample[i % PATTERN];
	while (chunks--) {
		for (int n = 0; n < TWINS; n++) {
			pinna_engine_mix(twins[n].engine, slots, MAX_INPUTS,
					 PINNA_FORMAT_S32, in, 0,
					 PINNA_CHUNK_FRAMES);
			pinna_engine_run(twins[n].engine, out[n],
					 PINNA_CHUNK_FRAMES);
		}
		for (size_t i = 0; i < ARRAY_SIZE(out[0]); i++)
			if (llabs(out[0][i]) > PINNA_CEILING ||
			    out[0][i] != out[1][i])
				abort();
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const u32 rates[] = { 44100, 48000, 96000, 192000 };
	struct twin twins[TWINS] = {};
	struct recipe recipe;

	for (int n = 0; n < TWINS; n++)
		twins[n].engine =
			pinna_engine_create(rates[size % ARRAY_SIZE(rates)],
					    pinna_isa_find(n ? "c" : NULL), 0);
	for (size_t i = 0; i < MAX_STEPS && (i + 1) * sizeof(recipe) <= size;
	     i++) {
		memcpy(&recipe, data + i * sizeof(recipe), sizeof(recipe));
		for (int n = 0; n < TWINS; n++)
			change(&twins[n], &recipe);
		play(twins, &recipe);
	}
	for (int n = 0; n < TWINS; n++) {
		pinna_engine_free(twins[n].engine);
		pinna_free(twins[n].filter.data);
	}
	return 0;
}
