/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The direct sound in a pair of responses. The far ear's own peak is no guide to it, since a
 * reflection or noise may be stronger there; so both ears are looked at from the first arrival.
 */
#ifndef PINNA_SIGNAL_DIRECT_SOUND_H
#define PINNA_SIGNAL_DIRECT_SOUND_H

#include "base/types.h"

/**
 * struct direct_sound - where it is
 * @ear: the start of each response's part that holds it, a little before it arrives
 * @first: how far into the responses that is
 * @frames: the length of that part
 * @rate: in Hz
 */
struct direct_sound {
	const float *ear[PINNA_EARS];
	u32 first;
	u32 frames;
	u32 rate;
};

struct direct_sound direct_sound_of(const float *left, const float *right,
				    u32 taps, u32 rate);

/* Where one ear first reaches @share of its direct sound's peak, from the start of its response. */
u32 direct_sound_onset(const struct direct_sound *direct, u32 ear, float share);

/* By how many frames the right ear's comes later, by the correlation of their low bands. */
double direct_sound_lag(const struct direct_sound *direct);

/* The same, but quickly: the peak of the correlation that is nearest to what the onsets say. */
double direct_sound_near_lag(const struct direct_sound *direct);

/* By how many dB the left ear's is louder; within 300. */
double direct_sound_level_db(const struct direct_sound *direct);

#endif
