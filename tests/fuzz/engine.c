// SPDX-License-Identifier: GPL-2.0-or-later
/* Whatever the engine accepts, one filter after another, stays under the ceiling. */
#include "dsp/engine.h"
#include "fuzz.h"

#define CEILING (0.8913 * 2147483648.0)
#define MAX_INPUTS 3
#define MAX_TAPS 2500
#define PATTERN 16

/* A filter in few bytes, most of whose values are valid. */
struct recipe {
	u8 block;
	u8 inputs;
	u8 frac_bits;
	u8 chunks;
	u16 taps;
	u16 swing_taps;
	u16 threshold;
	u16 ratio;
	u16 top_hz;
	u16 makeup;
	s32 tap[PATTERN];
	s32 sample[PATTERN];
};

static const u8 slots[MAX_INPUTS] = { PINNA_SLOT_FL, PINNA_SLOT_FR,
				      PINNA_SLOT_FC };

static void add_extras(struct pinna_filter *filter, const struct recipe *recipe)
{
	const struct pinna_band band = {
		.threshold_cdb = -(recipe->threshold % 9001),
		.ratio_percent = 100 + recipe->ratio % 9901,
		.attack_us = 100,
		.release_us = 1000
	};

	if (recipe->swing_taps & 1)
		filter->swing = (struct pinna_swing){
			.taps = 1 + recipe->swing_taps / 2 % filter->taps,
			.period_frames = PINNA_MIN_SWING_FRAMES,
			.fade_frames = 100,
			.boost = PINNA_MAX_SWING_BOOST
		};
	if (!(recipe->makeup & 1))
		return;
	filter->drc = (struct pinna_drc){ .bands = 2,
					  .makeup_cdb = recipe->makeup % 2401,
					  .band = { band, band } };
	filter->drc.band[0].top_hz[0] = recipe->top_hz / 2;
	filter->drc.band[0].top_hz[1] = recipe->top_hz / 3;
}

static void load(struct pinna_engine *engine, const struct recipe *recipe)
{
	static s32 taps[2 * MAX_INPUTS * PINNA_EARS * MAX_TAPS];
	struct pinna_filter filter = {
		.block_frames = PINNA_MIN_BLOCK << recipe->block % 6,
		.inputs = 1 + recipe->inputs % MAX_INPUTS,
		.taps = 1 + recipe->taps % MAX_TAPS,
		.frac_bits = 16 + recipe->frac_bits % 34,
		.data = taps
	};
	struct pinna_change *change;

	memcpy(filter.slot, slots, filter.inputs);
	add_extras(&filter, recipe);
	for (size_t i = 0; i < pinna_filter_values(&filter, filter.taps); i++)
		taps[i] = recipe->tap[i % PATTERN];
	if (!pinna_engine_prepare(engine, &filter, 0, &change))
		pinna_engine_commit(engine, change);
}

static void play(struct pinna_engine *engine, const struct recipe *recipe)
{
	s32 in[PINNA_CHUNK_FRAMES * MAX_INPUTS],
		out[PINNA_CHUNK_FRAMES * PINNA_EARS];

	for (size_t i = 0; i < ARRAY_SIZE(in); i++)
		in[i] = recipe->sample[i % PATTERN];
	for (int left = recipe->chunks % 8; left; left--) {
		pinna_engine_mix(engine, slots, MAX_INPUTS, PINNA_FORMAT_S32,
				 in, 0, PINNA_CHUNK_FRAMES);
		pinna_engine_run(engine, out, PINNA_CHUNK_FRAMES);
		for (size_t i = 0; i < ARRAY_SIZE(out); i++)
			if (llabs(out[i]) > (s64)CEILING)
				abort();
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct pinna_engine *engine = pinna_engine_create(
		PINNA_DEFAULT_RATE, pinna_isa_find(NULL), 0);
	struct recipe recipe;

	for (size_t i = 0; i < 4 && (i + 1) * sizeof(recipe) <= size; i++) {
		memcpy(&recipe, data + i * sizeof(recipe), sizeof(recipe));
		load(engine, &recipe);
		play(engine, &recipe);
	}
	pinna_engine_free(engine);
	return 0;
}
