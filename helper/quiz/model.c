// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "design/source/survey.h"
#include "quiz/model.h"
#include "signal/samples.h"
#include "signal/units.h"

#define BIN_HZ (24000.0 / MODEL_BINS)
#define LOWEST_BAND_HZ 700

#define DIRECT_S 0.008
#define LEAD_S 0.001

#define FIRST_PLACE_DEG (-30)
#define PLACE_DEG 10

/* The published parameters: of similarity, of each ear's weight, and of the answers' scatter. */
#define SELECTIVITY_PER_DB 6
#define SENSITIVITY_DB 0.7F
#define BINAURAL_DEG 13
#define SCATTER_DEG 17

/* The common part is the mean over at most so many directions. */
#define COMMON_DIRECTIONS 256

/* Glasberg and Moore's equivalent rectangular bandwidth, and their scale of such bands. */
static double bandwidth_hz(double hz)
{
	return 24.7 * (1 + 0.00437 * hz);
}

static double band_centre_hz(u32 band)
{
	return (bandwidth_hz(LOWEST_BAND_HZ) * pow(10, band / 21.4) / 24.7 -
		1) /
	       0.00437;
}

void model_bands_init(struct model_bands *bands, double ear_scale)
{
	for (u32 band = 0; band <= MODEL_RISES; band++) {
		double centre_hz = band_centre_hz(band);

		for (u32 i = 0; i < MODEL_BINS; i++) {
			double off = (i * BIN_HZ * ear_scale - centre_hz) /
				     (1.019 * bandwidth_hz(centre_hz));
			double square = (1 + off * off) * (1 + off * off);

			/* A gammatone filter of the fourth order. */
			bands->weight[band][i] = (float)(1 / (square * square));
		}
	}
}

int model_power_of(struct model_power *power, const float *left,
		   const float *right, u32 taps, u32 rate)
{
	u32 onset = onset_of_pair(left, right, taps, 0.1F);
	u32 first = onset - min_t(u32, onset, LEAD_S * rate);
	u32 count = min_t(u32, taps, onset + DIRECT_S * rate) - first;

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		struct spectrum spectrum __free(spectrum) = { 0 };
		int err = spectrum_transform(
			&spectrum, (ear ? right : left) + first, count,
			spectrum_size_for((u64)(rate / BIN_HZ)), rate);

		if (err)
			return err;
		for (u32 i = 0; i < MODEL_BINS; i++)
			power->bin[ear][i] =
				(float)(spectrum_power_at(&spectrum,
							  i * BIN_HZ) +
					POWER_FLOOR);
	}
	return 0;
}

static int power_at(struct model_power *power, const struct source *source,
		    u32 index)
{
	return model_power_of(power, source_response(source, index, 0),
			      source_response(source, index, 1),
			      source->shape.taps, source->shape.rate);
}

/* The geometric mean. */
static int find_common(struct model_power *common, const struct source *source)
{
	u32 count = min_t(u32, source->shape.count, COMMON_DIRECTIONS);
	const size_t values = (size_t)PINNA_EARS * MODEL_BINS;

	*common = (struct model_power){ 0 };
	for (u32 n = 0; n < count; n++) {
		struct model_power one;
		int err =
			power_at(&one, source, n * source->shape.count / count);

		if (err)
			return err;
		for (size_t i = 0; i < values; i++)
			common->bin[i / MODEL_BINS][i % MODEL_BINS] +=
				logf(one.bin[i / MODEL_BINS][i % MODEL_BINS]) /
				(float)count;
	}
	for (size_t i = 0; i < values; i++)
		common->bin[i / MODEL_BINS][i % MODEL_BINS] =
			expf(common->bin[i / MODEL_BINS][i % MODEL_BINS]);
	return 0;
}

static double place_deg(u32 place)
{
	return FIRST_PLACE_DEG + PLACE_DEG * (double)place;
}

static struct vector direction_of(u32 cone, u32 place)
{
	double lateral = quiz_lateral_deg(cone) * M_PI / 180,
	       polar = place_deg(place) * M_PI / 180;

	return (struct vector){ cos(lateral) * cos(polar), sin(lateral),
				cos(lateral) * sin(polar) };
}

int model_head_of(struct model_head *head, const struct source *source)
{
	struct vector *directions __free(free) = survey_directions(source);
	struct model_power common;
	int err = directions ? find_common(&common, source) : -ENOMEM;

	for (u32 n = 0; !err && n < QUIZ_CONES * MODEL_PLACES; n++) {
		u32 cone = n / MODEL_PLACES, place = n % MODEL_PLACES;
		struct model_power *power = &head->power[cone][place];

		err = power_at(power, source,
			       survey_nearest(source, directions,
					      direction_of(cone, place)));
		for (u32 ear = 0; !err && ear < PINNA_EARS; ear++)
			for (u32 i = 0; i < MODEL_BINS; i++)
				power->bin[ear][i] /= common.bin[ear][i];
	}
	return err;
}

/* Four sums at once, which a compiler may not make of one. */
static float weigh(const float *weight, const float *power)
{
	float sum[4] = { 0 };

	for (u32 i = 0; i < MODEL_BINS; i += ARRAY_SIZE(sum))
		for (u32 j = 0; j < ARRAY_SIZE(sum); j++)
			sum[j] += weight[i + j] * power[i + j];
	return sum[0] + sum[1] + sum[2] + sum[3];
}

void model_cues_of(struct model_cues *cues, const struct model_power *power,
		   const struct model_bands *bands)
{
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		float below = weigh(bands->weight[0], power->bin[ear]);

		for (u32 band = 0; band < MODEL_RISES; band++) {
			float above =
				weigh(bands->weight[band + 1], power->bin[ear]);

			cues->rise[ear][band] =
				fmaxf(10 * log10f(above / below), 0);
			below = above;
		}
	}
}

void model_listener_of(struct model_listener *listener,
		       const struct model_head *head,
		       const struct model_bands *bands)
{
	for (u32 cone = 0; cone < QUIZ_CONES; cone++)
		for (u32 place = 0; place < MODEL_PLACES; place++)
			model_cues_of(&listener->cues[cone][place],
				      &head->power[cone][place], bands);
}

static float similarity(const float *one, const float *other)
{
	float distance_db = 0;

	for (u32 band = 0; band < MODEL_RISES; band++)
		distance_db += fabsf(one[band] - other[band]);
	return 1 / (1 + expf(SELECTIVITY_PER_DB *
			     (distance_db / MODEL_RISES - SENSITIVITY_DB)));
}

/* The share of the answers, scattered around @place, that fall between two angles. */
static double share_between(u32 place, double from_deg, double to_deg)
{
	return (erf((to_deg - place_deg(place)) / (M_SQRT2 * SCATTER_DEG)) -
		erf((from_deg - place_deg(place)) / (M_SQRT2 * SCATTER_DEG))) /
	       2;
}

double model_confusion(const struct model_listener *listener,
		       const struct model_cues *cues, u32 direction)
{
	static _Thread_local double in_front[MODEL_PLACES];
	double left = 1 / (1 + exp(-quiz_lateral_deg(direction) /
				   (double)BINAURAL_DEG));
	double front = POWER_FLOOR, behind = POWER_FLOOR;

	for (u32 place = in_front[0] ? MODEL_PLACES : 0; place < MODEL_PLACES;
	     place++)
		in_front[place] = share_between(place, FIRST_PLACE_DEG, 90);
	for (u32 place = 0; place < MODEL_PLACES; place++) {
		const struct model_cues *own =
			&listener->cues[direction % QUIZ_CONES][place];
		double chance =
			left * similarity(own->rise[0], cues->rise[0]) +
			(1 - left) * similarity(own->rise[1], cues->rise[1]);

		front += chance * in_front[place];
		behind += chance * in_front[MODEL_PLACES - 1 - place];
	}
	return (quiz_is_behind(direction) ? front : behind) / (front + behind);
}
