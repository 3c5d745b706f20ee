// SPDX-License-Identifier: GPL-2.0-or-later
#include "bands.h"
#include "fixed.h"

#define SPLIT_BITS 28
#define WIDE_SHIFT (PINNA_WIDE_BITS - PINNA_BANDS_BITS)
#define WIDE_MAX ((s64)PINNA_BANDS_MAX << WIDE_SHIFT)

/* Of two Q32 numbers, as a coefficient. */
static s32 quotient(s64 dividend, s64 divisor)
{
	s32 size = (s32)div64_u64(pinna_magnitude(dividend) << SPLIT_BITS,
				  divisor);

	return dividend < 0 ? -size : size;
}

void pinna_split_init(struct pinna_split *split, u32 hz, u32 rate)
{
	/* Any closer to half the rate, rounding could make it unstable. */
	u64 safe_hz = min_t(u32, hz, rate / 2 - PINNA_MIN_SPLIT_HZ);
	u32 angle = (u32)div_u64(safe_hz << 32, rate);
	s64 one = 1LL << 32, sine = pinna_sin(angle), cosine = pinna_cos(angle);

	split->first = quotient(-cosine, one + sine);
	split->second[0] = quotient(-2 * cosine, one + sine / 2);
	split->second[1] = quotient(one - sine / 2, one + sine / 2);
}

/* Leaves the high side in @sample and the low side in @low, and returns the peak of that. */
static u64 split_run(const struct pinna_split *split,
		     struct pinna_split_state *state, s64 *sample, s64 *low,
		     u32 frames)
{
	struct pinna_split_state now = *state;
	const s64 *end = sample + frames;
	u64 peak = 0;

	for (; sample < end; sample++, low++) {
		s64 in = *sample;
		s64 sum = now.carry + split->second[1] * (in - now.second[1]) +
			  split->second[0] * (now.in[0] - now.second[0]);

		now.carry = sum & ((1 << SPLIT_BITS) - 1);
		now.second[1] = now.second[0];
		now.second[0] = now.in[1] + (sum >> SPLIT_BITS);
		now.first = now.in[0] +
			    (split->first * (in - now.first) >> SPLIT_BITS);
		now.in[1] = now.in[0];
		now.in[0] = in;

		*sample = (now.second[0] - now.first) >> 1;
		*low = (now.second[0] + now.first) >> 1;
		peak = max_t(u64, peak, pinna_magnitude(*low));
	}
	*state = now;
	return peak;
}

static u64 peak_of(const s64 *sample, u32 frames)
{
	s64 high = 0, low = 0;
	u32 i;

	for (i = 0; i < frames; i++) {
		high = max_t(s64, high, sample[i]);
		low = min_t(s64, low, sample[i]);
	}
	return max_t(s64, high, -low);
}

/*
 * The amplitude of the sine through the highest inner sample b and its neighbours a and c,
 * which is b times the root of 1 + (c - a)^2 / (4 b^2 - (a + c)^2); or else 0.
 */
static u64 peak_between(const s64 *sample, u32 frames)
{
	u64 peak, gap, sum, room;
	u32 at = 1, i, excess;

	for (i = 2; i + 1 < frames; i++)
		if (pinna_magnitude(sample[i]) > pinna_magnitude(sample[at]))
			at = i;
	peak = pinna_magnitude(sample[at]);
	gap = pinna_magnitude(sample[at + 1] - sample[at - 1]);
	sum = pinna_magnitude(sample[at + 1] + sample[at - 1]);
	if (!gap || gap + sum > 2 * peak || peak > PINNA_BANDS_MAX)
		return 0;
	/* Q30, in two factors of at most 1. */
	room = div64_u64(gap << 30, 2 * peak - sum);
	excess = (u32)div64_u64(room * gap, 2 * peak + sum);
	return peak * pinna_quick_exp2((pinna_log2(PINNA_Q30_ONE + excess) -
					(30 << PINNA_LOG_BITS)) /
				       2) >>
	       28;
}

static void hold(struct pinna_bands *bands, struct pinna_hold *held, u64 peak)
{
	u32 level = (u32)min_t(u64, peak, PINNA_BANDS_MAX);

	held->present = max_t(u32, held->present, level);
	if (level > held->peak) {
		held->peak = level;
		bands->changed = true;
	}
}

void pinna_bands_measure(struct pinna_bands *bands,
			 const struct pinna_split *split, u32 splits, u32 floor,
			 s64 *wide, u32 frames, bool between)
{
	u64 peak = peak_of(wide, frames);
	u32 i;

	hold(bands, &bands->samples, peak >> WIDE_SHIFT);
	if (bands->samples.peak <= floor) {
		if (bands->awake)
			pinna_bands_rest(bands);
		return;
	}
	bands->awake = true;

	if (peak > WIDE_MAX)
		for (i = 0; i < frames; i++)
			wide[i] = clamp_t(s64, wide[i], -WIDE_MAX, WIDE_MAX);
	for (i = 0; i < frames; i++)
		wide[i] >>= WIDE_SHIFT;
	hold(bands, &bands->whole, peak >> WIDE_SHIFT);
	if (between)
		hold(bands, &bands->whole, peak_between(wide, frames));
	for (i = 0; i <= splits; i++) {
		bool is_last = i == splits;

		hold(bands, &bands->band[i],
		     is_last ? peak_of(wide, frames) :
			       split_run(&split[i], &bands->state[i], wide,
					 bands->low, frames));
		if (between)
			hold(bands, &bands->band[i],
			     peak_between(is_last ? wide : bands->low, frames));
	}
}

static void hold_age(struct pinna_hold *held, u32 oldest)
{
	u32 peak = 0, i;

	held->past[oldest] = held->present;
	held->present = 0;
	for (i = 0; i < PINNA_HOLD_SPANS; i++)
		peak = max_t(u32, peak, held->past[i]);
	held->peak = peak;
}

void pinna_bands_age(struct pinna_bands *bands, u32 oldest)
{
	u32 i;

	hold_age(&bands->samples, oldest);
	if (!bands->awake)
		return;
	hold_age(&bands->whole, oldest);
	for (i = 0; i < PINNA_MAX_BANDS; i++)
		if (bands->band[i].peak)
			hold_age(&bands->band[i], oldest);
	bands->changed = true;
}

void pinna_bands_rest(struct pinna_bands *bands)
{
	memset(&bands->whole, 0, sizeof(bands->whole));
	memset(bands->band, 0, sizeof(bands->band));
	memset(bands->state, 0, sizeof(bands->state));
	bands->awake = false;
	bands->changed = true;
}
