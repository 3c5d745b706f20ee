// SPDX-License-Identifier: GPL-2.0-or-later
/* From a chain to a short filter for each ear that is true to it, and safe. */
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "design/eq/impulse.h"
#include "signal/spectrum.h"
#include "signal/units.h"

#define LOW_HZ 20
#define HIGH_HZ 20000

/* 0.1 and 0.3 dB are promised; the rest is for what lies between the bins. */
#define TOLERANCE_DB 0.09
#define CURVE_TOLERANCE_DB 0.25

/* No filter follows a notch for ever: 60 dB down, the error is absolute. */
#define FLOOR 1e-3

/* So many bins for each tap leave little room for an error between them. */
#define OVERSAMPLING 4

#define MAX_PEAK_DB 20
#define MIN_MIDDLE_DB (-60)

/* Matching the loudness undoes a cut of the middle, and lifts the rest by it. */
#define MAX_PEAK_OVER_MIDDLE_DB 30
#define MIDDLE_LOW_HZ 200
#define MIDDLE_HIGH_HZ 8000

/**
 * struct ear_filter - one ear's correction
 * @eq: the chain
 * @ear: EQ_LEFT or EQ_RIGHT
 * @impulse: its response, far longer than is needed
 * @target: the spectrum of all of that
 * @peak: the greatest magnitude in @target
 * @taps: how much of @impulse is needed
 */
struct ear_filter {
	const struct eq *eq;
	u32 ear;
	struct signal impulse;
	struct spectrum target;
	double peak;
	u32 taps;
};

static void ear_filter_release(struct ear_filter *filter)
{
	free(filter->impulse.data);
	spectrum_release(&filter->target);
}

DEFINE_FREE(ear_filter, struct ear_filter, ear_filter_release(&_T))

static double tolerance_db(const struct eq *eq, u32 ear)
{
	for (u32 i = 0; i < eq->count; i++) {
		const struct eq_step *step = &eq->step[i];

		if (step->kind != EQ_CURVE || !(step->ears & ear))
			continue;
		/* Editors leave flat curves behind, which excuse nothing. */
		for (u32 at = 3; at < step->size; at += 2)
			if (eq->values[step->first + at] !=
			    eq->values[step->first + 1])
				return CURVE_TOLERANCE_DB;
	}
	return TOLERANCE_DB;
}

/* A curve's corners lie between the bins, and are where a cut errs the most. */
static bool meets_corners(const struct ear_filter *filter,
			  const struct eq_step *step,
			  const struct spectrum *cut, double limit_db)
{
	const struct spectrum *target = &filter->target;
	const struct eq *eq = filter->eq;

	for (u32 i = 0; i < step->size; i += 2) {
		double hz = eq->values[step->first + i];
		double at = hz / target->bin_hz;
		double error_db = -eq_curve_db(eq, step, hz);

		if (hz < LOW_HZ || hz > HIGH_HZ || at >= target->bins - 1 ||
		    cabs(target->value[(u32)at]) < FLOOR * filter->peak)
			continue;
		for (u32 bin = (u32)at; bin <= (u32)at + 1; bin++)
			error_db +=
				(1 - fabs(at - bin)) *
				(eq_curve_db(eq, step, bin * target->bin_hz) +
				 power_to_db(spectrum_power(cut, bin) /
					     spectrum_power(target, bin)));
		if (fabs(error_db) > limit_db)
			return false;
	}
	return true;
}

/* Returns 1 if the first @taps are close enough, 0 if not, or -ENOMEM. */
static int suffices(const struct ear_filter *filter, u32 taps, double limit_db)
{
	const struct spectrum *target = &filter->target;
	u32 end = min_t(u32, target->bins, HIGH_HZ / target->bin_hz + 2);
	double share = 1 - db_to_gain(-limit_db);
	struct spectrum cut __free(spectrum) = { 0 };
	int err = spectrum_transform(&cut, filter->impulse.data, taps,
				     spectrum_size(target), 1);

	if (err)
		return err;
	for (u32 i = (u32)(LOW_HZ / target->bin_hz); i < end; i++) {
		double wanted = sqrt(spectrum_power(target, i));

		if (fabs(sqrt(spectrum_power(&cut, i)) - wanted) >
		    share * fmax(wanted, FLOOR * filter->peak))
			return 0;
	}
	for (u32 i = 0; i < filter->eq->count; i++) {
		const struct eq_step *step = &filter->eq->step[i];

		if (step->kind == EQ_CURVE && (step->ears & filter->ear) &&
		    !meets_corners(filter, step, &cut, limit_db))
			return 0;
	}
	return 1;
}

/* Bisects in log length, to 2%. A length that is too short already stays. */
static int shorten(struct ear_filter *filter, double limit_db)
{
	int enough = suffices(filter, filter->taps, limit_db);
	u32 too_few = 0;

	if (enough <= 0)
		return enough;
	while (filter->taps - too_few > 1 + too_few / 50) {
		u32 taps = (u32)sqrt((too_few + 1.0) * filter->taps);

		enough = suffices(filter, taps, limit_db);
		if (enough < 0)
			return enough;
		if (enough)
			filter->taps = taps;
		else
			too_few = taps;
	}
	return 0;
}

static int check_level(const struct ear_filter *filter)
{
	double peak_db = gain_to_db(filter->peak);
	double middle_db = power_to_db(spectrum_pink_power(
		&filter->target, MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ));

	if (peak_db > MAX_PEAK_DB + TOLERANCE_DB)
		return failure(
			ERANGE,
			"it boosts by %.1f dB and the limit is %d dB; lower its gains or its Preamp",
			peak_db, MAX_PEAK_DB);
	if (middle_db < MIN_MIDDLE_DB)
		return failure(
			ERANGE,
			"it leaves an ear nearly silent; raise its gains or its Preamp");
	if (peak_db - middle_db > MAX_PEAK_OVER_MIDDLE_DB)
		return failure(
			ERANGE,
			"it peaks %.1f dB over its middle frequencies and the limit is %d dB; use gentler filters",
			peak_db - middle_db, MAX_PEAK_OVER_MIDDLE_DB);
	return 0;
}

/* Starts @filter afresh with @size samples of the response. */
static int measure(struct ear_filter *filter, const struct eq *eq, u32 ear,
		   u32 size, u32 rate)
{
	int err;

	ear_filter_release(filter);
	*filter = (struct ear_filter){
		.eq = eq,
		.ear = ear,
		.impulse = { alloc_array(float, size), size, rate },
		.taps = size / OVERSAMPLING,
	};
	if (!filter->impulse.data)
		return -ENOMEM;
	err = eq_impulse(&filter->impulse, eq, ear);
	if (!err)
		err = spectrum_transform(&filter->target, filter->impulse.data,
					 size, size, rate);
	if (err)
		return err;
	for (u32 i = 0; i < filter->target.bins; i++) {
		double gain = sqrt(spectrum_power(&filter->target, i));

		filter->peak = isnan(gain) ? INFINITY :
					     fmax(filter->peak, gain);
	}
	return check_level(filter);
}

/* Measures a longer stretch until the response dies away early in it. */
static int design_ear(struct ear_filter *filter, const struct eq *eq, u32 ear,
		      u32 rate)
{
	for (u32 size = spectrum_size_for(rate);; size *= 2) {
		int err = measure(filter, eq, ear, size, rate);

		if (!err)
			err = shorten(filter, tolerance_db(eq, ear));
		if (err || filter->taps < size / OVERSAMPLING ||
		    filter->taps >= PINNA_MAX_TAPS)
			return err;
	}
}

static bool ears_differ(const struct eq *eq)
{
	for (u32 i = 0; i < eq->count; i++)
		if (eq->step[i].ears != EQ_BOTH)
			return true;
	return false;
}

/* Each ear is cut where it was checked; the shorter one is padded. */
static int fold_in(struct matrix *matrix, struct ear_filter *left,
		   struct ear_filter *right)
{
	u32 taps = max_t(u32, left->taps, right->taps);
	float *data __free(free) = alloc_array(float, (size_t)PINNA_EARS *taps);
	int err;

	if (!data)
		return -ENOMEM;
	memcpy(data, left->impulse.data, left->taps * sizeof(*data));
	memcpy(data + taps, right->impulse.data, right->taps * sizeof(*data));
	err = matrix_convolve(matrix, (const float *[]){ data, data + taps },
			      taps);
	if (!err && (matrix->taps < taps || taps == PINNA_MAX_TAPS))
		notice("the correction rings for longer than the card's %u taps, so its narrowest filters are blunted",
		       matrix->taps);
	return err;
}

static int blame_files(const struct eq *eq, int err)
{
	char subject[4 * EQ_NAME_BYTES] = "the correction";

	for (u32 i = 0; i < eq->files; i++)
		text_append(subject, sizeof(subject), "%s%s", i ? ", " : " in ",
			    eq->name[i]);
	return failure_in(subject, err);
}

int eq_apply(struct matrix *matrix, const struct eq *eq)
{
	struct ear_filter left __free(ear_filter) = { 0 };
	struct ear_filter right __free(ear_filter) = { 0 };
	bool differ = ears_differ(eq);
	int err;

	if (!eq->count)
		return 0;
	err = eq_check_rate(eq, matrix->rate);
	if (!err)
		err = design_ear(&left, eq, EQ_LEFT, matrix->rate);
	if (!err && differ)
		err = design_ear(&right, eq, EQ_RIGHT, matrix->rate);
	if (err)
		return blame_files(eq, err);
	return fold_in(matrix, &left, differ ? &right : &left);
}
