// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/error.h"
#include "design/eq/impulse.h"
#include "signal/spectrum.h"
#include "signal/units.h"

/* Above this share of its band a response tells of its converter's roll-off. */
#define USABLE_BAND 0.95

/* Close to half the rate, a bandwidth in octaves would give a Q of zero. */
#define LEAST_Q 1e-3

double eq_curve_db(const struct eq *eq, const struct eq_step *step, double hz)
{
	const float *point = eq->values + step->first;
	size_t count = step->size / 2;

	/* Bisects for the last point that is not above @hz, or else the first. */
	for (size_t left = count; left > 1; left -= left / 2)
		if (point[left / 2 * 2] <= hz)
			point += left / 2 * 2;
	if (hz <= point[0] ||
	    point == eq->values + step->first + 2 * (count - 1))
		return point[1];
	if (point[0] == 0)
		return point[3];
	return point[1] + (point[3] - point[1]) * log(hz / point[0]) /
				  log((double)point[2] / point[0]);
}

static void multiply_by_curve(struct spectrum *shape, const struct eq *eq,
			      const struct eq_step *step)
{
	for (u32 i = 0; i < shape->bins; i++)
		shape->value[i] *=
			db_to_gain(eq_curve_db(eq, step, i * shape->bin_hz));
}

static int multiply_by_response(struct spectrum *shape, u32 rate,
				const struct eq_step *step, const float *taps)
{
	u32 size = spectrum_size_for(max_t(u32, 4 * step->size, step->rate));
	struct spectrum own __free(spectrum) = { 0 };
	int err = spectrum_transform(&own, taps, step->size, size, step->rate);
	double top = (own.bins - 1) * (rate > step->rate ? USABLE_BAND : 1);

	for (u32 i = 0; !err && i < shape->bins; i++) {
		double at = fmin(i * shape->bin_hz / own.bin_hz, top);
		u32 below = min_t(u32, at, own.bins - 2);
		double low = sqrt(spectrum_power(&own, below));
		double high = sqrt(spectrum_power(&own, below + 1));

		shape->value[i] *= low + (at - below) * (high - low);
	}
	return err;
}

static int init_flat(struct spectrum *shape, const struct signal *out)
{
	int err = spectrum_init(shape, out->frames, out->rate);

	for (u32 i = 0; !err && i < shape->bins; i++)
		shape->value[i] = 1;
	return err;
}

/* Curves and responses give only magnitudes, and share one minimum phase. */
static int start_with_magnitudes(const struct signal *out, const struct eq *eq,
				 u32 ear)
{
	struct spectrum shape __free(spectrum) = { 0 };
	int err = 0;

	for (u32 i = 0; !err && i < eq->count; i++) {
		const struct eq_step *step = &eq->step[i];

		if (!(step->ears & ear) || !step->size)
			continue;
		if (!shape.value && init_flat(&shape, out))
			return -ENOMEM;
		if (step->kind == EQ_CURVE)
			multiply_by_curve(&shape, eq, step);
		else
			err = multiply_by_response(&shape, out->rate, step,
						   eq->values + step->first);
	}
	out->data[0] = 1;
	if (err || !shape.value)
		return err;
	err = spectrum_minimum_phase(&shape);
	return err ? err : spectrum_to_taps(&shape, out->data, out->frames);
}

static bool is_out_of_band(const struct eq_step *step, u32 rate)
{
	return step->kind == EQ_BIQUAD && 2 * step->hz >= rate;
}

static void run_biquad(const struct signal *out, const struct eq_step *step)
{
	double angle = 2 * M_PI * step->hz / out->rate, q = step->q;
	struct biquad biquad;

	if (step->octaves != 0)
		q = 0.5 / sinh(M_LN2 / 2 * step->octaves * angle / sin(angle));
	biquad = biquad_make(step->type, step->hz, fmax(q, LEAST_Q),
			     step->gain_db, out->rate);
	biquad_run(&biquad, out->data, out->frames);
}

int eq_impulse(const struct signal *out, const struct eq *eq, u32 ear)
{
	int err = start_with_magnitudes(out, eq, ear);
	double gain = 1;

	for (u32 i = 0; !err && i < eq->count; i++) {
		const struct eq_step *step = &eq->step[i];

		if (!(step->ears & ear) || step->size)
			continue;
		if (step->kind == EQ_BIQUAD && !is_out_of_band(step, out->rate))
			run_biquad(out, step);
		else if (step->kind == EQ_GAIN ||
			 step->type == BIQUAD_LOW_SHELF)
			gain *= db_to_gain(step->gain_db);
	}
	for (size_t i = 0; i < out->frames; i++)
		out->data[i] = (float)(out->data[i] * gain);
	return err;
}

int eq_check_rate(const struct eq *eq, u32 rate)
{
	for (u32 i = 0; i < eq->count; i++) {
		const struct eq_step *step = &eq->step[i];

		if (!is_out_of_band(step, rate))
			continue;
		if (step->type == BIQUAD_HIGH_PASS ||
		    step->type == BIQUAD_HIGH_PASS_1 ||
		    step->type == BIQUAD_BAND_PASS)
			return failure(
				ERANGE,
				"its filter at %g Hz passes nothing at a rate of %u Hz; remove that filter",
				step->hz, rate);
		notice("the correction's filter at %g Hz is not under half the rate of %u Hz, and %s",
		       step->hz, rate,
		       step->type == BIQUAD_LOW_SHELF ? "acts as a plain gain" :
							"is left out");
	}
	return 0;
}
