// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "layout.h"

/* Q30. */
#define UNITY PINNA_Q30_ONE
#define MINUS_3_DB 759250125

/**
 * struct stand_in - where a speaker goes if a filter lacks it
 * @slot: the speaker
 * @to: the one or two that play it; the filter must have them all
 * @gain: to each, Q30
 */
struct stand_in {
	u8 slot;
	u8 to[2];
	s32 gain;
};

#define ONE(from, a, gain)                                                   \
	{                                                                    \
		PINNA_SLOT_##from, { PINNA_SLOT_##a, PINNA_SLOT_NONE }, gain \
	}
#define TWO(from, a, b, gain)                                               \
	{                                                                   \
		PINNA_SLOT_##from, { PINNA_SLOT_##a, PINNA_SLOT_##b }, gain \
	}

/* The first that fits counts. The gains are those of ITU-R BS.775. */
static const struct stand_in stand_ins[] = {
	ONE(FL, FC, MINUS_3_DB),
	ONE(FR, FC, MINUS_3_DB),
	TWO(FC, FL, FR, MINUS_3_DB),
	TWO(LFE, FL, FR, MINUS_3_DB),
	ONE(LFE, FC, UNITY),
	ONE(BL, SL, UNITY),
	ONE(BL, FL, MINUS_3_DB),
	ONE(BL, FC, UNITY / 2),
	ONE(BR, SR, UNITY),
	ONE(BR, FR, MINUS_3_DB),
	ONE(BR, FC, UNITY / 2),
	ONE(SL, BL, UNITY),
	ONE(SL, FL, MINUS_3_DB),
	ONE(SL, FC, UNITY / 2),
	ONE(SR, BR, UNITY),
	ONE(SR, FR, MINUS_3_DB),
	ONE(SR, FC, UNITY / 2),
	TWO(BC, BL, BR, MINUS_3_DB),
	TWO(BC, SL, SR, MINUS_3_DB),
	TWO(BC, FL, FR, UNITY / 2),
	ONE(BC, FC, MINUS_3_DB),
	ONE(TFL, FL, UNITY),
	ONE(TFL, FC, MINUS_3_DB),
	ONE(TFR, FR, UNITY),
	ONE(TFR, FC, MINUS_3_DB),
	ONE(TBL, BL, UNITY),
	ONE(TBL, SL, UNITY),
	ONE(TBL, FL, MINUS_3_DB),
	ONE(TBL, FC, UNITY / 2),
	ONE(TBR, BR, UNITY),
	ONE(TBR, SR, UNITY),
	ONE(TBR, FR, MINUS_3_DB),
	ONE(TBR, FC, UNITY / 2),
	ONE(STEREO_L, FL, UNITY),
	ONE(STEREO_L, FC, MINUS_3_DB),
	ONE(STEREO_R, FR, UNITY),
	ONE(STEREO_R, FC, MINUS_3_DB),
};

/* Where @wanted is among @count slots, or -1. */
static int find_slot(const u8 *slot, u32 count, u8 wanted)
{
	const u8 *found = memchr(slot, wanted, count);

	return found ? (int)(found - slot) : -1;
}

void pinna_layout_settle(u8 *slot, u32 channels)
{
	u32 i;

	if (find_slot(slot, channels, PINNA_SLOT_SL) >= 0 ||
	    find_slot(slot, channels, PINNA_SLOT_SR) >= 0)
		return;
	for (i = 0; i < channels; i++) {
		if (slot[i] == PINNA_SLOT_BL)
			slot[i] = PINNA_SLOT_SL;
		else if (slot[i] == PINNA_SLOT_BR)
			slot[i] = PINNA_SLOT_SR;
	}
}

void pinna_layout_mark_stereo(u8 *slot, u32 channels)
{
	if (channels != 2 || slot[0] == slot[1] ||
	    max_t(u8, slot[0], slot[1]) > PINNA_SLOT_FR)
		return;
	slot[0] += PINNA_SLOT_STEREO_L;
	slot[1] += PINNA_SLOT_STEREO_L;
}

/* Returns how many sends it made, which is 0 if the stand-in does not fit. */
static u32 try_stand_in(struct pinna_send *sends, const struct stand_in *rule,
			const u8 *slot, u32 inputs)
{
	u32 i;

	for (i = 0; i < 2 && rule->to[i] != PINNA_SLOT_NONE; i++) {
		int input = find_slot(slot, inputs, rule->to[i]);

		if (input < 0)
			return 0;
		sends[i] = (struct pinna_send){ rule->slot, input, rule->gain };
	}
	return i;
}

static u32 fold_speaker(struct pinna_send *sends, u8 speaker, const u8 *slot,
			u32 inputs)
{
	u32 count = 0, i;

	for (i = 0; i < ARRAY_SIZE(stand_ins) && !count; i++)
		if (stand_ins[i].slot == speaker)
			count = try_stand_in(sends, &stand_ins[i], slot,
					     inputs);
	return count;
}

u32 pinna_layout_fold(struct pinna_send *sends, const u8 *slot, u32 inputs)
{
	u32 count, speaker;

	for (count = 0; count < inputs; count++)
		sends[count] = (struct pinna_send){ slot[count], count, UNITY };
	for (speaker = 0; speaker <= PINNA_SLOT_STEREO_R; speaker++)
		if (find_slot(slot, inputs, speaker) < 0)
			count += fold_speaker(sends + count, speaker, slot,
					      inputs);
	return count;
}

/* Sets a slot's two taps, Q30. Of a feed, only the first channel is heard. */
static void downmix_slot(s32 *taps, u8 slot)
{
	static const u8 ears[] = { PINNA_SLOT_FL, PINNA_SLOT_FR };
	struct pinna_send sends[2];
	u32 count, i;

	if (slot == PINNA_SLOT_FEED)
		slot = PINNA_SLOT_FC;
	for (i = 0; i < PINNA_EARS; i++)
		taps[i] = slot == ears[i] ? UNITY : 0;
	count = fold_speaker(sends, slot, ears, PINNA_EARS);
	for (i = 0; i < count; i++)
		taps[sends[i].input] = sends[i].gain;
}

void pinna_layout_downmix(struct pinna_filter *downmix, s32 *data,
			  const struct pinna_filter *like)
{
	static const struct pinna_filter seven_one = {
		.block_frames = PINNA_DEFAULT_BLOCK,
		.inputs = 8,
		.slot = { PINNA_SLOT_FL, PINNA_SLOT_FR, PINNA_SLOT_FC,
			  PINNA_SLOT_LFE, PINNA_SLOT_BL, PINNA_SLOT_BR,
			  PINNA_SLOT_SL, PINNA_SLOT_SR },
	};
	size_t input;

	*downmix = like ? *like : seven_one;
	downmix->taps = 1;
	memset(&downmix->swing, 0, sizeof(downmix->swing));
	downmix->frac_bits = 30 + PINNA_DOWNMIX_HEADROOM_BITS;
	downmix->data = data;
	for (input = 0; input < downmix->inputs; input++)
		downmix_slot(data + input * PINNA_EARS, downmix->slot[input]);
}
