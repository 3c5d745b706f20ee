/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The peak level of one ear in each of the compressor's bands.
 *
 * A split is a third-order Butterworth pair, made as the sum and the difference
 * of two all-pass filters. Its low side is a band, and its high side goes on to
 * the next split. A peak is held for longer than half a wave of the lowest note,
 * so that a steady tone has a steady level. For the same reason the peak is looked
 * for between the samples too, once in each span of time: near a simple fraction of
 * the rate, the highest samples of a tone slowly rise and fall by up to 3 dB.
 */
#ifndef PINNA_DSP_BANDS_H
#define PINNA_DSP_BANDS_H

#include "port.h"

/* Levels are Q23, and stop at +30 dBFS. */
#define PINNA_BANDS_BITS 23
#define PINNA_BANDS_MAX (1 << 28)

#define PINNA_BANDS_MAX_FRAMES 64

#define PINNA_MIN_SPLIT_HZ 20

/* A peak is held for the rest of its span of time, and for this many more. */
#define PINNA_HOLD_SPANS 16
#define PINNA_SPANS_PER_SECOND 500

/* The coefficients of the first-order and the second-order all-pass, Q28. */
struct pinna_split {
	s32 first;
	s32 second[2];
};

/* Their past samples, newest first, and what rounding took from the second. */
struct pinna_split_state {
	s64 in[2];
	s64 first;
	s64 second[2];
	s64 carry;
};

/* The peak of the present span, of those before it, and of all of them. */
struct pinna_hold {
	u32 present;
	u32 past[PINNA_HOLD_SPANS];
	u32 peak;
};

/**
 * struct pinna_bands - the levels of one ear; all zero is silence
 * @samples: of the signal before it is split, at its samples alone
 * @whole: of that signal
 * @band: of each band
 * @state: of each split
 * @low: room for the low side of a split
 * @awake: whether the splits are running
 * @changed: set when a level may have changed, for the reader to clear
 */
struct pinna_bands {
	struct pinna_hold samples;
	struct pinna_hold whole;
	struct pinna_hold band[PINNA_MAX_BANDS];
	struct pinna_split_state state[PINNA_MAX_BANDS - 1];
	s64 low[PINNA_BANDS_MAX_FRAMES];
	bool awake;
	bool changed;
};

/* For @hz from PINNA_MIN_SPLIT_HZ to under half of @rate. */
void pinna_split_init(struct pinna_split *split, u32 hz, u32 rate);

/**
 * pinna_bands_measure() - take in some audio
 * @bands: the levels
 * @split: the splits, from the lowest up
 * @splits: how many
 * @floor: while the whole signal's level is no higher, the splits rest
 * @wide: the samples, which are overwritten
 * @frames: how many; at least 4 and at most PINNA_BANDS_MAX_FRAMES
 * @between: look for peaks between them too
 */
void pinna_bands_measure(struct pinna_bands *bands,
			 const struct pinna_split *split, u32 splits, u32 floor,
			 s64 *wide, u32 frames, bool between);

/* Ends the present span, which takes the place of number @oldest. */
void pinna_bands_age(struct pinna_bands *bands, u32 oldest);

/* Forgets all but the level of the samples. */
void pinna_bands_rest(struct pinna_bands *bands);

/* A filter can ring higher than its input, but that is no reason to compress. */
static inline u32 pinna_bands_level(const struct pinna_bands *bands, u32 band)
{
	return min_t(u32, bands->band[band].peak, bands->whole.peak);
}

#endif
