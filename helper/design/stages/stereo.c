// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "design/source/speakers.h"
#include "design/stages/stereo.h"
#include "design/stages/tone.h"
#include "signal/samples.h"

#define SIDES 2

/* The share of the middle that an upmix moves from the fronts to the centre. */
#define CENTRE_SHARE 0.2

/* What differs between the sides comes from the surrounds too: late, dull and weaker. */
#define SURROUND_GAIN 0.35
#define SURROUND_DELAY_S 0.012
#define SURROUND_RING_S 0.02
#define SURROUND_TOP_HZ 7000

/* Each surround passes through an all-pass comb with a delay of its own, to decorrelate them. */
#define COMB_GAIN 0.5
static const double comb_s[SIDES] = { 0.0019, 0.0029 };

/* One equaliser cannot flatten both the middle and a side. This much is done for the middle. */
#define MIDDLE_WEIGHT 0.49
#define FLAT_LOW_HZ 100
#define FLAT_OCTAVES (1.0 / 3)
#define MAX_CHANGE 2.5

/* The front pair first. */
static const u8 upmix_slots[] = { PINNA_SLOT_FL, PINNA_SLOT_FR, PINNA_SLOT_FC,
				  PINNA_SLOT_SL, PINNA_SLOT_SR };

enum {
	FEED_CENTRE = 2,
	FEED_SURROUNDS,
};

static u32 speakers_fed(bool upmix)
{
	return upmix ? ARRAY_SIZE(upmix_slots) : SIDES;
}

bool stereo_has_speakers(const u8 *slot, u32 count, bool upmix)
{
	for (u32 i = 0; i < speakers_fed(upmix); i++)
		if (slots_find(slot, count, upmix_slots[i]) < 0)
			return false;
	return true;
}

static float *feed_of(const struct matrix *feeds, u32 speaker, u32 side)
{
	return matrix_path(feeds, speaker * SIDES + side);
}

static void route_surround(struct matrix *feeds, u32 side)
{
	float *own = feed_of(feeds, FEED_SURROUNDS + side, side);
	long at = lround(SURROUND_DELAY_S * feeds->rate),
	     step = lround(comb_s[side] * feeds->rate);
	double top_hz = fmin(SURROUND_TOP_HZ, 0.4 * feeds->rate);
	struct biquad dull =
		biquad_make(BIQUAD_LOW_PASS, top_hz, M_SQRT1_2, 0, feeds->rate);

	own[at] = (float)(SURROUND_GAIN * COMB_GAIN);
	for (double echo = 1 - COMB_GAIN * COMB_GAIN; at + step < feeds->taps;
	     at += step) {
		own[at + step] = (float)(SURROUND_GAIN * echo);
		echo *= -COMB_GAIN;
	}
	biquad_run(&dull, own, feeds->taps);
	add_scaled(feed_of(feeds, FEED_SURROUNDS + side, !side), own,
		   feeds->taps, -1);
}

int stereo_route(struct matrix *feeds, u32 rate, bool upmix)
{
	float moved = upmix ? (float)CENTRE_SHARE : 0;
	int err;

	feeds->rate = rate;
	feeds->inputs = speakers_fed(upmix);
	memcpy(feeds->slot, upmix_slots, feeds->inputs);
	err = matrix_alloc(
		feeds,
		upmix ? (u64)((SURROUND_DELAY_S + SURROUND_RING_S) * rate) : 1);
	for (u32 side = 0; !err && side < SIDES; side++) {
		*feed_of(feeds, side, side) = 1 - moved / 2;
		*feed_of(feeds, !side, side) = -moved / 2;
		if (upmix) {
			*feed_of(feeds, FEED_CENTRE, side) = moved;
			route_surround(feeds, side);
		}
	}
	return err;
}

/* Adds to both ears of both sides of @sum what one speaker gives them. */
static int mix_speaker(struct spectrum sum[SIDES * PINNA_EARS],
		       const struct matrix *feeds, u32 speaker,
		       const struct matrix *speakers)
{
	int input = slots_find(speakers->slot, speakers->inputs,
			       feeds->slot[speaker]);
	u32 size = spectrum_size(sum), rate = feeds->rate;
	struct spectrum left __free(spectrum) = { 0 };
	struct spectrum right __free(spectrum) = { 0 };
	int err =
		spectrum_transform(&left, matrix_path(speakers, input * PINNA_EARS), speakers->taps, size, rate) ?:
			spectrum_transform(&right,
					   matrix_path(speakers,
						       input * PINNA_EARS + 1),
					   speakers->taps, size, rate);

	for (size_t side = 0; !err && side < SIDES; side++) {
		struct spectrum feed __free(spectrum) = { 0 };
		const float *taps = feed_of(feeds, speaker, side);

		if (peak_of(taps, feeds->taps) == 0)
			continue;
		err = spectrum_transform(&feed, taps, feeds->taps, size, rate);
		for (u32 i = 0; !err && i < feed.bins; i++) {
			sum[side * PINNA_EARS].value[i] +=
				feed.value[i] * left.value[i];
			sum[side * PINNA_EARS + 1].value[i] +=
				feed.value[i] * right.value[i];
		}
	}
	return err;
}

int stereo_mix(struct matrix *pair, const struct matrix *feeds,
	       const struct matrix *speakers, u32 taps)
{
	u32 size = spectrum_size_for(
		max_t(u32, taps, speakers->taps + feeds->taps));
	struct spectrum sum[SIDES * PINNA_EARS] = { 0 };
	int err;

	*pair = (struct matrix){ .rate = feeds->rate,
				 .inputs = SIDES,
				 .taps = taps,
				 .slot = { PINNA_SLOT_FL, PINNA_SLOT_FR } };
	pair->data = alloc_array(float, matrix_size(pair));
	err = pair->data ? 0 : -ENOMEM;
	for (u32 path = 0; !err && path < ARRAY_SIZE(sum); path++)
		err = spectrum_init(&sum[path], size, feeds->rate);
	for (u32 speaker = 0; !err && speaker < feeds->inputs; speaker++)
		err = mix_speaker(sum, feeds, speaker, speakers);
	for (u32 path = 0; path < ARRAY_SIZE(sum); path++) {
		err = err   ?:
			      spectrum_to_taps(&sum[path],
					       matrix_path(pair, path), taps);
		spectrum_release(&sum[path]);
	}
	return err;
}

void stereo_to_mid_side(float *left, float *right, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		float mid = (left[i] + right[i]) / 2;

		right[i] = left[i] - mid;
		left[i] = mid;
	}
}

void stereo_from_mid_side(float *mid, float *side, size_t count,
			  double mid_gain)
{
	for (size_t i = 0; i < count; i++) {
		float raised = (float)(mid[i] * mid_gain);

		mid[i] = raised + side[i];
		side[i] = raised - side[i];
	}
}

/* The smoothed RMS magnitude of the first @paths. */
static int magnitude_of(struct spectrum *magnitude, const struct matrix *pair,
			u32 paths)
{
	int err = spectrum_init(magnitude,
				spectrum_fine_size(pair->taps, pair->rate),
				pair->rate);

	for (u32 path = 0; !err && path < paths; path++)
		err = spectrum_add_power(magnitude, matrix_path(pair, path),
					 pair->taps, 1.0 / paths);
	return err ?: spectrum_smooth_power(magnitude, FLAT_OCTAVES);
}

int stereo_flatten(struct matrix *feeds, const struct matrix *speakers)
{
	struct matrix pair __free(matrix) = { 0 };
	struct spectrum side __free(spectrum) = { 0 };
	struct spectrum middle __free(spectrum) = { 0 };
	int err =
		stereo_mix(&pair, feeds, speakers, speakers->taps + feeds->taps) ?:
			magnitude_of(&side, &pair, matrix_paths(&pair));

	if (err)
		return err;
	stereo_to_mid_side(pair.data, matrix_path(&pair, PINNA_EARS),
			   (size_t)PINNA_EARS * pair.taps);
	err = magnitude_of(&middle, &pair, PINNA_EARS);
	if (err)
		return err;
	for (u32 i = 0; i < side.bins; i++)
		side.value[i] = pow(cabs(middle.value[i]), MIDDLE_WEIGHT) *
				pow(cabs(side.value[i]), 1 - MIDDLE_WEIGHT);
	return tone_invert(feeds, &side, FLAT_LOW_HZ, MAX_CHANGE);
}

int stereo_join(struct matrix *matrix, const struct matrix *pair, bool alone)
{
	struct matrix joined __free(matrix) = *matrix;
	u32 kept = alone ? 0 : matrix->inputs;

	joined.inputs = kept + SIDES;
	joined.taps = pair->taps;
	joined.data = alloc_array(float, matrix_size(&joined));
	if (!joined.data)
		return -ENOMEM;
	for (u32 side = 0; side < SIDES; side++)
		joined.slot[kept + side] =
			side + (alone ? PINNA_SLOT_FL : PINNA_SLOT_STEREO_L);
	memset(joined.slot + joined.inputs, 0,
	       PINNA_MAX_INPUTS - joined.inputs);
	for (u32 path = 0; path < kept * PINNA_EARS; path++)
		memcpy(matrix_path(&joined, path), matrix_path(matrix, path),
		       min_t(u32, matrix->taps, joined.taps) * sizeof(float));
	memcpy(matrix_path(&joined, kept * PINNA_EARS), pair->data,
	       matrix_size(pair) * sizeof(float));
	matrix_replace(matrix, &joined);
	return 0;
}
