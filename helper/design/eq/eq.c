// SPDX-License-Identifier: GPL-2.0-or-later
/* Building a chain. Every step passes here, from a text as from a profile. */
#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "design/eq/eq.h"
#include "design/source/source.h"
#include "signal/samples.h"

#define MIN_DB (-120)
#define MAX_DB 60
#define MAX_HZ 200000

static int check_range(const char *what, double value, double low, double high)
{
	if (value >= low && value <= high)
		return 0;
	return failure(ERANGE,
		       "%s is %g, outside the limits of %g to %g; correct it",
		       what, value, low, high);
}

static int check_gain(double gain_db)
{
	return check_range("the gain in dB", gain_db, MIN_DB, MAX_DB);
}

static int check_biquad(const struct eq_step *step)
{
	int err = check_range("the frequency in Hz", step->hz, 1, MAX_HZ);

	if (err)
		return err;
	if (step->octaves != 0)
		return check_range("the bandwidth", step->octaves, 0.001, 12);
	return check_range("Q", step->q, 0.01, 1000);
}

static int check_curve(const float *point, u32 size)
{
	int err = 0;

	if (!size || size % 2)
		return failure(
			EINVAL,
			"the curve is incomplete; give pairs of frequency and gain");
	for (u32 i = 0; !err && i < size; i += 2) {
		err = check_range("the frequency in Hz", point[i],
				  i ? point[i - 2] : 0, MAX_HZ);
		if (!err)
			err = check_gain(point[i + 1]);
	}
	return err;
}

static int check_response(const struct eq_step *step, const float *taps)
{
	float peak = peak_of(taps, step->size);

	if (!isfinite(peak) || peak == 0)
		return failure(EINVAL, "the response is %s; export it again",
			       peak == 0 ? "silent" : "not finite");
	if (step->size > EQ_MAX_RESPONSE_TAPS)
		return check_range("the length", step->size, 1,
				   EQ_MAX_RESPONSE_TAPS);
	return check_range("the rate in Hz", step->rate, SOURCE_MIN_RATE,
			   SOURCE_MAX_RATE);
}

static int check_step(const struct eq_step *step, const float *values)
{
	int err = check_gain(step->gain_db);

	if (err || step->kind == EQ_GAIN)
		return err;
	if (step->kind == EQ_BIQUAD)
		return check_biquad(step);
	if (step->kind == EQ_CURVE)
		return check_curve(values, step->size);
	return check_response(step, values);
}

static int add_values(struct eq *eq, const float *values, u32 size)
{
	float *all = reallocarray(eq->values, eq->size + size, sizeof(*all));

	if (!all)
		return failure_memory();
	memcpy(all + eq->size, values, size * sizeof(*all));
	eq->values = all;
	eq->size += size;
	return 0;
}

int eq_add(struct eq *eq, const struct eq_step *step, const float *values)
{
	int err = check_step(step, values);

	if (err)
		return err;
	if (eq->count == EQ_MAX_STEPS || step->size > EQ_MAX_VALUES - eq->size)
		return failure(
			E2BIG,
			"the correction is past the limit of %u filters or %u values; use a smaller one",
			EQ_MAX_STEPS, EQ_MAX_VALUES);
	if (!eq->step)
		eq->step = alloc_array(struct eq_step, EQ_MAX_STEPS);
	if (!eq->step)
		return -ENOMEM;
	eq->step[eq->count] = *step;
	eq->step[eq->count].first = eq->size;
	err = step->size ? add_values(eq, values, step->size) : 0;
	if (!err)
		eq->count++;
	return err;
}

void eq_add_name(struct eq *eq, const char *name)
{
	if (eq->files < EQ_MAX_FILES)
		text_copy_clean(eq->name[eq->files++], EQ_NAME_BYTES, name);
}

void eq_release(struct eq *eq)
{
	free(eq->step);
	free(eq->values);
	memset(eq, 0, sizeof(*eq));
}
