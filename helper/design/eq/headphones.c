// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Headphones have deep notches that move each time they are put on. Filling one
 * would leave a peak beside it the next time, and peaks are heard far more than
 * dips. So the inverse is made from above: of the higher seatings, smoothed, and
 * never from much under the level of the surrounding octave.
 */
#include <math.h>

#include "base/error.h"
#include "design/eq/headphones.h"
#include "signal/samples.h"
#include "signal/spectrum.h"
#include "signal/units.h"

#define LOW_HZ 30
#define HIGH_HZ 16000
#define HIGH_OF_RATE 0.45
#define POINTS_PER_OCTAVE 24
#define MAX_POINTS (10 * POINTS_PER_OCTAVE)

#define DETAIL_OCTAVES (1.0 / 6)
#define SURROUND_OCTAVES 1.0
#define MAX_NOTCH_DB 6

/* Against the middle frequencies; a driver that has no bass cannot be given any. */
#define MAX_BOOST_DB 15
#define MAX_BASS_BOOST_DB 6
#define MAX_CUT_DB 24
#define BASS_HZ 60
#define MIDDLE_LOW_HZ 200
#define MIDDLE_HIGH_HZ 1000

/* Beyond this it is a microphone that has failed, not a cup that differs. */
#define MAX_IMBALANCE_DB 12

/* An impulse response has most of its energy this soon after its onset. */
#define IMPULSE_S 0.05
#define RESOLUTION_S 0.25

/* One ear's magnitudes, in two degrees of detail. */
struct cup {
	struct spectrum detail;
	struct spectrum surround;
	double middle_db;
};

static void cup_release(struct cup *cup)
{
	spectrum_release(&cup->detail);
	spectrum_release(&cup->surround);
}

DEFINE_FREE(cup, struct cup, cup_release(&_T))

/* Adds the seating's eighth power: a mean of those leans towards the highest. */
static int add_seating(struct cup *cup, const float *taps, u32 count,
		       const struct source_shape *shape)
{
	u32 first = (u32)fmax(
		(double)onset_of(taps, count) - IMPULSE_S * shape->rate, 0);
	u32 soon = min_t(u32, count - first, 2 * IMPULSE_S * shape->rate);
	struct spectrum one __free(spectrum) = { 0 };
	int err;

	if (energy_of(taps + first, soon) < energy_of(taps, count) / 2)
		return failure(
			EINVAL,
			"is not an impulse response; for a recorded sweep, run pinna measure --from");
	err = spectrum_transform(&one, taps + first, count - first,
				 spectrum_size(&cup->detail), shape->rate);
	if (!err)
		err = spectrum_smooth(&one, DETAIL_OCTAVES);
	for (u32 i = 0; !err && i < one.bins; i++)
		cup->detail.value[i] +=
			pow(spectrum_power(&one, i), 4) / shape->count;
	return err;
}

static int cup_measure(struct cup *cup, const struct source *seatings, u32 ear)
{
	const struct source_shape *shape = &seatings->shape;
	u32 size = spectrum_size_for((u64)(RESOLUTION_S * shape->rate));
	int err = spectrum_init(&cup->detail, size, shape->rate);

	if (!err)
		err = spectrum_init(&cup->surround, size, shape->rate);
	for (u32 i = 0; !err && i < shape->count; i++)
		err = add_seating(cup, source_response(seatings, i, ear),
				  shape->taps, shape);
	if (err)
		return err;
	for (u32 i = 0; i < cup->detail.bins; i++) {
		cup->detail.value[i] =
			pow(creal(cup->detail.value[i]), 1.0 / 8);
		cup->surround.value[i] = cup->detail.value[i];
	}
	cup->middle_db = power_to_db(spectrum_pink_power(
		&cup->detail, MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ));
	return spectrum_smooth(&cup->surround, SURROUND_OCTAVES);
}

/* Against the ear's own middle frequencies. */
static double correction_db(const struct cup *cup, double hz)
{
	u32 bin = (u32)lround(hz / cup->detail.bin_hz);
	double level_db =
		fmax(power_to_db(spectrum_power(&cup->detail, bin)),
		     power_to_db(spectrum_power(&cup->surround, bin)) -
			     MAX_NOTCH_DB);
	double bass = fmin(fmax(log2(2 * BASS_HZ / hz), 0), 1);
	double max_boost_db =
		MAX_BOOST_DB + bass * (MAX_BASS_BOOST_DB - MAX_BOOST_DB);

	return fmax(fmin(cup->middle_db - level_db, max_boost_db), -MAX_CUT_DB);
}

static int add_curve(struct eq *inverse, const struct cup *cup, u32 ear,
		     double balance_db, u32 rate)
{
	struct eq_step step = { .kind = EQ_CURVE,
				.ears = ear ? EQ_RIGHT : EQ_LEFT };
	double high_hz = fmin(HIGH_HZ, HIGH_OF_RATE * rate);
	float values[2 * MAX_POINTS];

	for (int point = 0; point < MAX_POINTS; point++) {
		double hz = LOW_HZ * exp2((double)point / POINTS_PER_OCTAVE);

		if (hz > high_hz)
			break;
		values[step.size++] = (float)hz;
		values[step.size++] =
			(float)(correction_db(cup, hz) + balance_db);
	}
	return eq_add(inverse, &step, values);
}

int headphones_invert(struct eq *inverse, const struct source *seatings)
{
	struct cup left __free(cup) = { 0 };
	struct cup right __free(cup) = { 0 };
	int err = cup_measure(&left, seatings, 0);
	double imbalance_db;

	if (!err)
		err = cup_measure(&right, seatings, 1);
	if (err)
		return err;
	imbalance_db = left.middle_db - right.middle_db;
	if (!(fabs(imbalance_db) <= MAX_IMBALANCE_DB))
		return failure(
			EDOM,
			"its %s ear is over %d dB weaker than the other; check that microphone and cup, and measure again",
			imbalance_db > 0 ? "right" : "left", MAX_IMBALANCE_DB);
	/* The ears are evened out by turning the stronger one down. */
	err = add_curve(inverse, &left, 0, fmin(-imbalance_db, 0),
			seatings->shape.rate);
	return err ? err :
		     add_curve(inverse, &right, 1, fmin(imbalance_db, 0),
			       seatings->shape.rate);
}
