// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/direct_sound.h"
#include "signal/samples.h"
#include "signal/units.h"

/* No head delays one ear by more. */
#define MAX_LAG_S 0.0011

/* The arrival is the first sound that is so strong against the peak of either ear. */
#define ARRIVAL_SHARE 0.25F
#define AFTER_ARRIVAL_S 0.0035

/* The ear takes its delay from the waves under about 1.5 kHz. */
#define SMOOTHING_S 0.00015
#define SMOOTHING_PASSES 2

/* Enough for the highest rate of a source, with its ears scaled up. */
#define MAX_FRAMES 2560

struct direct_sound direct_sound_of(const float *left, const float *right,
				    u32 taps, u32 rate)
{
	u32 arrival = onset_of_pair(left, right, taps, ARRIVAL_SHARE);
	u32 first = arrival - min_t(u32, arrival, MAX_LAG_S * rate);
	u32 end = min_t(u32, taps, arrival + AFTER_ARRIVAL_S * rate);

	return (struct direct_sound){ { left + first, right + first },
				      first,
				      min_t(u32, end - first, MAX_FRAMES),
				      rate };
}

u32 direct_sound_onset(const struct direct_sound *direct, u32 ear, float share)
{
	return direct->first +
	       onset_at(direct->ear[ear], direct->frames, share);
}

double direct_sound_level_db(const struct direct_sound *direct)
{
	return power_to_db(
		(energy_of(direct->ear[0], direct->frames) + POWER_FLOOR) /
		(energy_of(direct->ear[1], direct->frames) + POWER_FLOOR));
}

struct low_bands {
	int frames;
	int limit;
	float ear[PINNA_EARS][MAX_FRAMES];
};

static void take_low_bands(struct low_bands *low,
			   const struct direct_sound *direct)
{
	float share = (float)(1 - exp(-1 / (SMOOTHING_S * direct->rate)));

	low->limit = (int)(MAX_LAG_S * direct->rate);
	/* The filter rings on past a short response. */
	low->frames = min_t(int, direct->frames + low->limit, MAX_FRAMES);
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		float state[SMOOTHING_PASSES] = { 0 };

		for (u32 i = 0; i < (u32)low->frames; i++) {
			float sample =
				i < direct->frames ? direct->ear[ear][i] : 0;

			for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
				state[pass] += share * (sample - state[pass]);
				sample = state[pass];
			}
			low->ear[ear][i] = sample;
		}
	}
}

static double correlation(const struct low_bands *low, int lag)
{
	double sum = 0;

	for (int i = max_t(int, 0, -lag);
	     i < min_t(int, low->frames, low->frames - lag); i++)
		sum += (double)low->ear[0][i] * low->ear[1][i + lag];
	return sum;
}

/* Climbs from @lag to the nearest peak of the correlation, and finds its top between frames. */
static double climb(const struct low_bands *low, int lag)
{
	double before = correlation(low, lag - 1), at = correlation(low, lag),
	       after = correlation(low, lag + 1);

	for (; after > at && lag < low->limit; lag++) {
		before = at;
		at = after;
		after = correlation(low, lag + 2);
	}
	for (; before > at && lag > -low->limit; lag--) {
		after = at;
		at = before;
		before = correlation(low, lag - 2);
	}
	if (at <= before || at < after)
		return lag;
	return lag + (after - before) / (2 * (2 * at - before - after));
}

double direct_sound_lag(const struct direct_sound *direct)
{
	struct low_bands low;
	double most = 0;
	int best = 0;

	take_low_bands(&low, direct);
	for (int lag = -low.limit; lag <= low.limit; lag++) {
		double value = correlation(&low, lag);

		if (value > most) {
			most = value;
			best = lag;
		}
	}
	return climb(&low, best);
}

double direct_sound_near_lag(const struct direct_sound *direct)
{
	int guess = (int)direct_sound_onset(direct, 1, ARRIVAL_SHARE) -
		    (int)direct_sound_onset(direct, 0, ARRIVAL_SHARE);
	struct low_bands low;

	take_low_bands(&low, direct);
	return climb(&low, clamp_t(int, guess, -low.limit, low.limit));
}
