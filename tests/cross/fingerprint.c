// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Prints a hash of the whole engine's output on seeded filters and sound, for each
 * instruction set that this CPU has. It needs only the C library, so it can be
 * built for another architecture and the lines compared.
 */
#include <inttypes.h>
#include <stdio.h>

#include "dsp/engine.h"

#define INPUTS 6

/* Direct form, every size of transform, and every tier. */
static const u32 lengths[] = { 9, 300, 2500, 20000 };
static const u8 slots[INPUTS] = {
	PINNA_SLOT_FL,	PINNA_SLOT_FR, PINNA_SLOT_FC,
	PINNA_SLOT_LFE, PINNA_SLOT_SL, PINNA_SLOT_SR
};

static void fill(s32 *values, size_t count, u32 spare_bits)
{
	for (size_t i = 0; i < count; i++)
		values[i] = (s32)mrand48() >> spare_bits;
}

static void load(struct pinna_engine *engine, u32 taps, u32 block)
{
	size_t count = (size_t)INPUTS * PINNA_EARS * taps;
	s32 *data = calloc(count, sizeof(*data));
	struct pinna_filter filter = { .block_frames = block,
				       .inputs = INPUTS,
				       .taps = taps,
				       .frac_bits = 36,
				       .data = data };
	struct pinna_change *change;

	if (!data || !engine)
		abort();
	memcpy(filter.slot, slots, sizeof(slots));
	fill(data, count, 0);
	if (pinna_engine_prepare(engine, &filter, 0, &change))
		abort();
	pinna_engine_commit(engine, change);
	free(data);
}

/* The level changes all the time, since the inverse transform scales itself to it. */
static u64 play(struct pinna_engine *engine, u32 frames, u64 hash)
{
	s32 in[PINNA_CHUNK_FRAMES * INPUTS],
		out[PINNA_CHUNK_FRAMES * PINNA_EARS];

	for (u32 done = 0; done < frames; done += PINNA_CHUNK_FRAMES) {
		fill(in, ARRAY_SIZE(in), lrand48() % 4 * 7);
		pinna_engine_mix(engine, slots, INPUTS, PINNA_FORMAT_S32, in, 0,
				 PINNA_CHUNK_FRAMES);
		pinna_engine_run(engine, out, PINNA_CHUNK_FRAMES);
		for (size_t i = 0; i < ARRAY_SIZE(out); i++)
			hash = (hash ^ (u32)out[i]) * 0x100000001b3;
	}
	return hash;
}

static u64 fingerprint(const struct pinna_isa *isa)
{
	u64 hash = 0;

	srand48(1);
	for (u32 block = PINNA_MIN_BLOCK; block <= PINNA_MAX_BLOCK;
	     block *= 2) {
		for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
			struct pinna_engine *engine =
				pinna_engine_create(PINNA_DEFAULT_RATE, isa, 0);

			/* The second time, it fades. */
			for (int time = 0; time < 2; time++) {
				load(engine, lengths[i], block);
				hash = play(engine, lengths[i] + 4096, hash);
			}
			pinna_engine_free(engine);
		}
	}
	return hash;
}

int main(void)
{
	for (const struct pinna_isa *isa = pinna_isas; isa->name; isa++)
		if (isa->usable())
			printf("%016" PRIx64 " %s\n", fingerprint(isa),
			       isa->name);
	return 0;
}
