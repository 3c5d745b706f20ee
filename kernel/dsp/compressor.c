// SPDX-License-Identifier: GPL-2.0-or-later
#include "compressor.h"
#include "fixed.h"

#define GAIN_BITS 28
#define UNITY (1LL << GAIN_BITS)

#define MIN_RATE 8000

/* After a change, no time constant is shorter than this, for a quarter second. */
#define EASE_US 40000
#define EASE_SPANS (PINNA_SPANS_PER_SECOND / 4)

/* A gain has settled within 0.1 dB of its goal, and arrives from 0.001 dB. */
#define SETTLED (1 << (PINNA_LOG_BITS - 6))
#define ARRIVED (SETTLED / 100)

/* The most steps of release that are made up for in one stride. */
#define CATCH_UP_STEPS 3

/*
 * Peaks between samples count only as the samples themselves pass the threshold, so that
 * under it no bit changes. From 1 dB over it they count whole.
 */
#define BETWEEN_SLOPE 4

/* A million times log2(e). */
#define LOG2_E_MILLIONTHS 1442695ULL

static u32 stride_bits(u32 rate)
{
	return clamp_t(int, fls64((rate - 1) / 3000), 2, 6);
}

/* The share of the way that a time constant covers in one stride, Q30. */
static s32 step_share(u32 time_us, u32 rate)
{
	u64 power = div64_u64(LOG2_E_MILLIONTHS
				      << (PINNA_LOG_BITS + stride_bits(rate)),
			      (u64)time_us * rate);

	return PINNA_Q30_ONE - pinna_exp2(-(s32)power, 30);
}

static bool is_zero(const void *memory, size_t bytes)
{
	const u8 *byte = memory;

	while (bytes && !byte[bytes - 1])
		bytes--;
	return !bytes;
}

static bool within(s64 value, s64 low, s64 high)
{
	return value >= low && value <= high;
}

static bool band_is_valid(const struct pinna_drc *drc, u32 index, u32 rate)
{
	const struct pinna_band *band = &drc->band[index];
	u32 ear;

	if (index >= drc->bands)
		return is_zero(band, sizeof(*band));
	for (ear = 0; ear < PINNA_EARS; ear++) {
		s64 low = index ? band[-1].top_hz[ear] + 1LL :
				  PINNA_MIN_SPLIT_HZ;

		if (index == drc->bands - 1 ?
			    band->top_hz[ear] :
			    !within(band->top_hz[ear], low, (rate - 1) / 2))
			return false;
	}
	return within(band->threshold_cdb, -9000, 0) &&
	       within(band->ratio_percent, 100, 10000) &&
	       within(band->attack_us, 100, 1000000) &&
	       within(band->release_us, 1000, 10000000) &&
	       is_zero(band->reserved, sizeof(band->reserved));
}

static bool drc_is_valid(const struct pinna_drc *drc, u32 rate)
{
	u32 i;

	if (!drc->bands)
		return is_zero(drc, sizeof(*drc));
	for (i = 0; i < PINNA_MAX_BANDS; i++)
		if (!band_is_valid(drc, i, rate))
			return false;
	return rate >= MIN_RATE && drc->bands <= PINNA_MAX_BANDS &&
	       !(drc->flags & ~PINNA_DRC_UNLINKED) && drc->makeup_cdb <= 2400 &&
	       is_zero(drc->reserved, sizeof(drc->reserved));
}

static void band_prepare(struct pinna_compressor_setup *setup, u32 index,
			 const struct pinna_band *band, u32 rate)
{
	struct pinna_curve *curve = &setup->curve[index];
	u32 floor, ear;

	curve->threshold = pinna_log_from_cdb(band->threshold_cdb) +
			   (PINNA_BANDS_BITS << PINNA_LOG_BITS);
	curve->slope =
		PINNA_Q30_ONE - (s32)div_u64(100ULL << 30, band->ratio_percent);
	curve->attack = step_share(band->attack_us, rate);
	curve->release = step_share(band->release_us, rate);

	floor = pinna_exp2(curve->threshold, 0) / 2;
	if (!index || floor < setup->floor)
		setup->floor = floor;
	for (ear = 0; ear < PINNA_EARS && band->top_hz[ear]; ear++) {
		setup->top_hz[ear][index] = band->top_hz[ear];
		pinna_split_init(&setup->split[ear][index], band->top_hz[ear],
				 rate);
	}
}

int pinna_compressor_prepare(struct pinna_compressor_setup *setup,
			     const struct pinna_drc *drc, u32 rate)
{
	u32 i;

	if (!drc_is_valid(drc, rate))
		return -EINVAL;
	memset(setup, 0, sizeof(*setup));
	setup->bands = drc->bands;
	setup->flags = drc->flags;
	setup->makeup = pinna_log_from_cdb((s32)drc->makeup_cdb);
	for (i = 0; i < drc->bands; i++)
		band_prepare(setup, i, &drc->band[i], rate);
	return 0;
}

static bool is_active(const struct pinna_compressor *compressor)
{
	return compressor->on && compressor->setup.bands;
}

static s32 makeup(const struct pinna_compressor *compressor)
{
	return is_active(compressor) ? compressor->setup.makeup : 0;
}

void pinna_compressor_init(struct pinna_compressor *compressor, u32 rate)
{
	rate = max_t(u32, rate, MIN_RATE);
	compressor->on = true;
	compressor->stride_bits = stride_bits(rate);
	compressor->span_strides =
		(rate >> compressor->stride_bits) / PINNA_SPANS_PER_SECOND;
	compressor->ease = step_share(EASE_US, rate);
	pinna_compressor_reset(compressor);
}

void pinna_compressor_reset(struct pinna_compressor *compressor)
{
	u32 ear;

	memset(&compressor->state, 0, sizeof(compressor->state));
	for (ear = 0; ear < PINNA_EARS; ear++) {
		struct pinna_gain *gain = &compressor->state.gain[ear];

		gain->level = makeup(compressor);
		gain->from = pinna_quick_exp2(gain->level);
		gain->to = gain->from;
	}
}

/* The levels and decisions so far are void; the gain goes on from where it is. */
static void start_over(struct pinna_compressor *compressor)
{
	u32 ear;

	compressor->state.easing = EASE_SPANS;
	for (ear = 0; ear < PINNA_EARS; ear++) {
		pinna_bands_rest(&compressor->state.bands[ear]);
		compressor->state.gain[ear].excess = 0;
		compressor->state.gain[ear].band = 0;
	}
}

void pinna_compressor_set(struct pinna_compressor *compressor,
			  const struct pinna_compressor_setup *setup)
{
	if (!memcmp(&compressor->setup, setup, sizeof(*setup)))
		return;
	compressor->setup = *setup;
	start_over(compressor);
}

void pinna_compressor_switch(struct pinna_compressor *compressor, bool on)
{
	if (compressor->on == on)
		return;
	compressor->on = on;
	start_over(compressor);
}

/* Lets the bands of @ear take over @gain, if one is further over. */
static void contend(const struct pinna_compressor *compressor,
		    struct pinna_gain *gain, u32 ear)
{
	const struct pinna_compressor_setup *setup = &compressor->setup;
	const struct pinna_bands *bands = &compressor->state.bands[ear];
	s32 samples;
	u32 i;

	if (bands->samples.peak <= setup->floor)
		return;
	samples = pinna_log2(bands->samples.peak);
	for (i = 0; i < setup->bands; i++) {
		s32 threshold = setup->curve[i].threshold, excess;
		u32 level = pinna_bands_level(bands, i);

		if (level <= setup->floor)
			continue;
		excess = min_t(s32, pinna_log2(level) - threshold,
			       BETWEEN_SLOPE * (samples - threshold));
		if (excess > gain->excess && excess > ARRIVED) {
			gain->excess = excess;
			gain->band = i;
			gain->ear = ear;
		}
	}
}

static void decide(struct pinna_compressor *compressor)
{
	struct pinna_gain *gain = compressor->state.gain;
	u32 ear;

	for (ear = 0; ear < PINNA_EARS; ear++) {
		compressor->state.bands[ear].changed = false;
		gain[ear].excess = 0;
	}
	contend(compressor, &gain[0], 0);
	if (compressor->setup.flags & PINNA_DRC_UNLINKED) {
		contend(compressor, &gain[1], 1);
		return;
	}
	contend(compressor, &gain[0], 1);
	gain[1].excess = gain[0].excess;
	gain[1].band = gain[0].band;
	gain[1].ear = gain[0].ear;
}

static void measure(struct pinna_compressor *compressor)
{
	const struct pinna_compressor_setup *setup = &compressor->setup;
	struct pinna_bands *bands = compressor->state.bands;
	u32 ear;

	for (ear = 0; ear < PINNA_EARS; ear++)
		pinna_bands_measure(&bands[ear], setup->split[ear],
				    setup->bands - 1, setup->floor,
				    compressor->state.stride[ear],
				    1 << compressor->stride_bits,
				    !compressor->state.strides);
	if (bands[0].changed || bands[1].changed)
		decide(compressor);
}

/* What is left of @way after a step. It rounds down, so every step counts. */
static s32 step(s32 way, s32 share)
{
	return (s32)((s64)way * (PINNA_Q30_ONE - share) / PINNA_Q30_ONE);
}

/*
 * An attack starts half a stride late on average, and a release as late as a peak
 * is held. Both make up for that, so that they take the time that was set.
 */
static s32 follow(const struct pinna_compressor *compressor,
		  struct pinna_gain *gain, s32 way)
{
	const struct pinna_curve *curve = &compressor->setup.curve[gain->band];
	bool was_falling = gain->falling;
	u32 i;

	gain->falling = way < -SETTLED;
	if (gain->falling && !was_falling)
		way = step(way, curve->attack / 2);
	if (way <= SETTLED)
		gain->owed = compressor->span_strides *
			     (2 * PINNA_HOLD_SPANS + 1) / 2;
	else
		for (i = 0; i < CATCH_UP_STEPS && gain->owed; i++, gain->owed--)
			way = step(way, curve->release);
	return step(way, way < 0 ? curve->attack : curve->release);
}

/* After a change the gain moves gently, and rises only once the levels are known. */
static s32 ease(const struct pinna_compressor *compressor,
		const struct pinna_gain *gain, s32 way)
{
	const struct pinna_curve *curve = &compressor->setup.curve[gain->band];

	if (!is_active(compressor))
		return step(way, compressor->ease);
	if (way > 0 && compressor->state.easing > EASE_SPANS - PINNA_HOLD_SPANS)
		return way;
	return step(way, min_t(s32, compressor->ease,
			       way < 0 ? curve->attack : curve->release));
}

static void gain_step(const struct pinna_compressor *compressor,
		      struct pinna_gain *gain)
{
	s64 slope = compressor->setup.curve[gain->band].slope;
	s32 goal = makeup(compressor) - (s32)(gain->excess * slope >> 30);
	s32 way = goal - gain->level;

	if (compressor->state.easing || !is_active(compressor))
		way = ease(compressor, gain, way);
	else
		way = follow(compressor, gain, way);
	if (pinna_magnitude(way) > ARRIVED)
		goal -= way;
	gain->from = gain->to;
	if (gain->level != goal)
		gain->to = pinna_quick_exp2(goal);
	gain->level = goal;
}

static void end_span(struct pinna_compressor *compressor)
{
	u32 ear;

	for (ear = 0; ear < PINNA_EARS; ear++)
		pinna_bands_age(&compressor->state.bands[ear],
				compressor->state.oldest);
	compressor->state.oldest =
		(compressor->state.oldest + 1) % PINNA_HOLD_SPANS;
	compressor->state.strides = 0;
	if (compressor->state.easing)
		compressor->state.easing--;
}

static void end_stride(struct pinna_compressor *compressor)
{
	u32 ear;

	if (is_active(compressor))
		measure(compressor);
	for (ear = 0; ear < PINNA_EARS; ear++)
		gain_step(compressor, &compressor->state.gain[ear]);
	compressor->state.position = 0;
	if (++compressor->state.strides == compressor->span_strides)
		end_span(compressor);
}

/* Scales frames from @position on, in a stride of 2 to the power @bits. */
static void gain_apply(const struct pinna_gain *gain, u32 position, u32 bits,
		       s64 *sample, u32 frames)
{
	s64 slope = (gain->to - gain->from) >> bits;
	s64 factor = gain->from + slope * position;
	u32 i;

	if (gain->from == UNITY && gain->to == UNITY)
		return;
	/* In two halves, as the product has 83 bits. */
	for (i = 0; i < frames; i++, factor += slope)
		sample[i] = (sample[i] >> GAIN_BITS) * factor +
			    pinna_shift((sample[i] & (UNITY - 1)) * factor,
					-GAIN_BITS);
}

void pinna_compressor_run(struct pinna_compressor *compressor,
			  s64 *const wide[PINNA_EARS], u32 frames)
{
	u32 bits = compressor->stride_bits;
	u32 done, count, ear;

	for (done = 0; done < frames; done += count) {
		u32 position = compressor->state.position;

		count = min_t(u32, frames - done, (1 << bits) - position);
		for (ear = 0; ear < PINNA_EARS; ear++) {
			memcpy(&compressor->state.stride[ear][position],
			       wide[ear] + done, count * sizeof(s64));
			gain_apply(&compressor->state.gain[ear], position, bits,
				   wide[ear] + done, count);
		}
		compressor->state.position += count;
		if (compressor->state.position >> bits)
			end_stride(compressor);
	}
}

void pinna_compressor_get_stats(const struct pinna_compressor *compressor,
				struct pinna_compressor_stats *stats)
{
	const struct pinna_gain *gain = compressor->state.gain;
	const u32 *top_hz;
	u32 ear;

	memset(stats, 0, sizeof(*stats));
	for (ear = 0; ear < PINNA_EARS; ear++)
		stats->reduction_cdb[ear] = pinna_log_to_cdb(
			max_t(s32, makeup(compressor) - gain[ear].level, 0));
	if (gain[1].excess > gain[0].excess)
		gain++;
	if (!gain->excess)
		return;
	top_hz = compressor->setup.top_hz[gain->ear];
	stats->band = gain->band + 1;
	stats->band_hz[0] = gain->band ? top_hz[gain->band - 1] : 0;
	stats->band_hz[1] = top_hz[gain->band];
}
