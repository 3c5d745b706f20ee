// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "design/feed/ambisonics.h"
#include "design/feed/solver.h"
#include "signal/samples.h"

#define TAPS_AT_48K 512
#define HEAD_S 0.009

/* The band ends at half the lowest rate, and fades over this share of its width. */
#define MAX_HZ 24000
#define EDGE_SHARE 0.08

/* Above these only magnitude is fitted. An array's grows with its microphones. */
#define AMBISONICS_PHASE_HZ 1200
#define PHASE_HZ_PER_ROOT 375
#define MIN_PHASE_HZ 1600
#define ARRAY_ROUNDS 3

/* Ambisonics is fitted only once, and can afford more. */
#define AMBISONICS_ROUNDS 20

/* Its level is then checked up to this frequency, and a direction may be off by so much. */
#define LEVEL_HZ 12000
#define LEVEL_SLACK_DB 1.4
#define LEVEL_PASSES 6
#define MOST_WEIGHT 16

/* The rounds diverge from 2 on. */
#define MOST_CARE 1.9

/* Against a channel's power at the frequency, and its power over all frequencies. */
#define PENALTY 1e-3
#define FINE_PENALTY 2e-4
#define DEAF_PENALTY 1e-5

/* At no frequency is the root sum of squares of an ear's weights more: 30 dB. */
#define MAX_GAIN 31.6

static float complex *target_of(const struct feed_solver *solver, u32 ear,
				u32 bin)
{
	return solver->target +
	       ((size_t)ear * solver->bins + bin) * FIT_MAX_DIRECTIONS;
}

static void fill_harmonics(struct feed_solver *solver, u32 direction)
{
	double gain[AMBISONICS_CHANNELS];

	ambisonics_encode(gain, solver->field.direction[direction]);
	for (u32 bin = 0; bin < solver->bins; bin++)
		for (u32 i = 0; i < solver->channels; i++)
			fit_set(&solver->fit[bin], i, direction,
				gain[i] * solver->field.scale[direction]);
}

static int fill_microphones(struct feed_solver *solver)
{
	const struct source *array = &solver->array->source;
	const struct field *field = &solver->field;
	double arrival_s = field_arrival_s(array);

	for (u32 channel = 0; channel < solver->channels; channel++) {
		for (u32 i = 0; i < field->count; i++) {
			if (field_response(&solver->scratch, array,
					   field->index[i], channel, arrival_s))
				return -ENOMEM;
			for (u32 bin = 0; bin < solver->bins; bin++)
				fit_set(&solver->fit[bin], channel, i,
					solver->scratch.value[bin] *
						field->scale[i]);
		}
	}
	return 0;
}

static int make_equations(struct feed_solver *solver, double penalty)
{
	int err = 0;

	for (u32 bin = 0; !err && bin < solver->bins; bin++)
		err = fit_init(&solver->fit[bin], solver->channels,
			       solver->field.count);
	if (!err && solver->array)
		err = fill_microphones(solver);
	if (err)
		return err;
	for (u32 i = 0; !solver->array && i < solver->field.count; i++)
		fill_harmonics(solver, i);
	for (u32 bin = 0; bin < solver->bins; bin++)
		solver->power += fit_power(&solver->fit[bin]) / solver->bins;
	if (!(solver->power > 0))
		return failure(ENODATA,
			       "the array is silent; use another file");
	for (u32 bin = 0; !err && bin < solver->bins; bin++)
		err = fit_factorise(&solver->fit[bin],
				    penalty * fit_power(&solver->fit[bin]) +
					    DEAF_PENALTY * solver->power);
	return err;
}

static void choose_band(struct feed_solver *solver,
			const struct profile *profile)
{
	u32 rate = min_t(u32, solver->shape.rate, profile->source.shape.rate);
	double bin_hz = solver->tone.bin_hz, phase_hz = AMBISONICS_PHASE_HZ;

	if (solver->array)
		rate = min_t(u32, rate, solver->array->source.shape.rate);
	solver->bins = (u32)(fmin(rate / 2.0, MAX_HZ) / bin_hz);
	if (solver->array)
		phase_hz = fmax(PHASE_HZ_PER_ROOT * sqrt(solver->channels),
				MIN_PHASE_HZ);
	solver->phase_bin = (u32)(phase_hz / bin_hz);
}

static int solver_init(struct feed_solver *solver,
		       const struct profile *profile, double fine_hz)
{
	bool fine = fine_hz > 0;
	u32 rate = solver->shape.rate;
	u32 size = spectrum_size_for(solver->shape.taps) << fine;
	size_t rows;

	if (spectrum_init(&solver->tone, size, rate) ||
	    spectrum_init(&solver->scratch, size, rate) ||
	    field_choose(&solver->field,
			 solver->array ? &solver->array->source : NULL))
		return -ENOMEM;
	choose_band(solver, profile);
	if (fine)
		solver->bins = (u32)(fine_hz / solver->tone.bin_hz);
	rows = (size_t)PINNA_EARS * solver->bins;
	solver->fit = alloc_array(struct fit, solver->bins);
	solver->target = alloc_array(float complex, rows *FIT_MAX_DIRECTIONS);
	solver->weights = alloc_array(double complex, rows * solver->channels);
	solver->interpolator = interpolator_create(
		&profile->source, &solver->scratch, HEAD_S * (1 + fine));
	if (!solver->fit || !solver->target || !solver->weights ||
	    !solver->interpolator)
		return -ENOMEM;
	return make_equations(solver, fine ? FINE_PENALTY : PENALTY);
}

int solver_create(struct feed_solver **result, const struct profile *profile,
		  u32 rate, double fine_hz)
{
	struct feed_solver *solver;

	if (profile->source.shape.kind != SOURCE_HEAD)
		return failure(
			ENOTSUP,
			"has only speakers, and a feed needs a whole head; use a SOFA head");
	solver = alloc_array(struct feed_solver, 1);
	if (!solver)
		return -ENOMEM;
	*result = solver;
	solver->shape = (struct matrix){
		.rate = rate,
		.inputs = profile_feed_channels(profile),
		.taps = (u32)lround(TAPS_AT_48K * (rate / 48000.0)),
	};
	for (u32 i = 0; i < solver->shape.inputs; i++)
		solver->shape.slot[i] = PINNA_SLOT_FEED + i;
	solver->channels = solver->shape.inputs;
	if (!layout_ambix_order(profile->options.layout)) {
		solver->array = &profile->array;
		solver->channels = profile->array.source.shape.receivers;
	}
	return solver_init(solver, profile, fine_hz);
}

/*
 * Above the phase bin the target keeps the phase that it has there. So the rounds
 * start alike for neighbouring frequencies and poses: the filters stay short, and
 * those of two poses can be mixed without cancelling.
 */
static int aim(struct feed_solver *solver, u32 direction, struct pose pose)
{
	struct blend blend = interpolator_blend(
		solver->interpolator,
		pose_view(pose, solver->field.direction[direction]));
	struct spectrum *head = &solver->scratch;
	u32 last = solver->phase_bin;

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		double complex phase;

		if (interpolator_response(solver->interpolator, head, &blend,
					  ear))
			return -ENOMEM;
		for (u32 bin = 0; bin < solver->bins; bin++)
			head->value[bin] *= solver->tone.value[bin] *
					    solver->field.scale[direction];
		phase = cexp(I * carg(head->value[last]));
		for (u32 bin = 0; bin < solver->bins; bin++)
			target_of(solver, ear, bin)[direction] =
				(float complex)(
					bin <= last ?
						head->value[bin] :
						phase * sqrt(spectrum_power(
								head, bin)));
	}
	return 0;
}

/* Carries each response down as a plain delay, with the polarity that leads least. */
static void extend_bass(struct feed_solver *solver)
{
	u32 count = solver->field.count, join = solver->bass_bin;
	double complex all = 0;
	double polarity;

	for (u32 i = 0; i < PINNA_EARS * count; i++)
		all += target_of(solver, i % PINNA_EARS, join)[i / PINNA_EARS];
	polarity = creal(all) < 0 ? -1 : 1;
	for (u32 i = 0; i < PINNA_EARS * count; i++) {
		double complex edge =
			target_of(solver, i % PINNA_EARS, join)[i / PINNA_EARS];
		double phase = carg(polarity * all) + carg(edge * conj(all));

		for (u32 bin = 0; bin < join; bin++)
			target_of(solver, i % PINNA_EARS, bin)[i / PINNA_EARS] =
				(float complex)(polarity * cabs(edge) *
						cexp(I * phase * bin / join));
	}
}

void solver_bound(double complex *weights, u32 count)
{
	double power = 0;

	for (u32 i = 0; i < count; i++)
		power += creal(weights[i] * conj(weights[i]));
	for (u32 i = 0; power > MAX_GAIN * MAX_GAIN && i < count; i++)
		weights[i] *= MAX_GAIN / sqrt(power);
}

static void solve_bin(struct feed_solver *solver, u32 ear, u32 bin, u32 rounds,
		      const float *care)
{
	double complex *weights = solver_weights(solver, ear, bin);

	fit_solve(&solver->fit[bin], weights,
		  &(struct fit_target){ target_of(solver, ear, bin), rounds,
					care });
	solver_bound(weights, solver->channels);
}

/* Raises the @weight of each direction whose treble is too far off. Returns the greatest. */
static double weigh_errors(const struct feed_solver *solver, u32 ear,
			   double *weight)
{
	u32 end =
		min_t(u32, solver->bins, (u32)(LEVEL_HZ / solver->tone.bin_hz));
	double got[FIT_MAX_DIRECTIONS] = { 0 }, most = 1;

	for (u32 bin = solver->phase_bin; bin < end; bin++)
		fit_add_power(&solver->fit[bin],
			      solver_weights(solver, ear, bin), got);
	for (u32 i = 0; i < solver->field.count; i++) {
		double wanted = 0, excess;

		for (u32 bin = solver->phase_bin; bin < end; bin++)
			wanted += pow(cabsf(target_of(solver, ear, bin)[i]), 2);
		excess = fabs(10 * log10(got[i] / wanted)) / LEVEL_SLACK_DB;
		weight[i] =
			fmin(fmax(weight[i], 1) * fmax(excess, 1), MOST_WEIGHT);
		most = fmax(most, weight[i]);
	}
	return most;
}

/*
 * Least squares hardly sees an error in the head's shadow, though it changes the level
 * difference as much as any. So the worst directions are fitted again, with more weight.
 */
static void refit_worst(struct feed_solver *solver, u32 ear)
{
	double weight[FIT_MAX_DIRECTIONS] = { 0 };
	float care[FIT_MAX_DIRECTIONS] = { 0 };

	for (int pass = 0; pass < LEVEL_PASSES; pass++) {
		double most = weigh_errors(solver, ear, weight);

		if (most == 1)
			return;
		for (u32 i = 0; i < solver->field.count; i++)
			care[i] = (float)(MOST_CARE * weight[i] / most);
		for (u32 bin = solver->phase_bin + 1; bin < solver->bins; bin++)
			solve_bin(solver, ear, bin, AMBISONICS_ROUNDS / 2,
				  care);
	}
}

static void solve(struct feed_solver *solver, u32 ear)
{
	u32 rounds = solver->array ? ARRAY_ROUNDS : AMBISONICS_ROUNDS;

	for (u32 bin = 0; bin < solver->bins; bin++)
		solve_bin(solver, ear, bin,
			  bin > solver->phase_bin ? rounds : 0, NULL);
	if (!solver->array)
		refit_worst(solver, ear);
}

int solver_weigh(struct feed_solver *solver, struct pose pose)
{
	for (u32 i = 0; i < solver->field.count; i++)
		if (aim(solver, i, pose))
			return -ENOMEM;
	if (solver->bass_bin)
		extend_bass(solver);
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		solve(solver, ear);
	return 0;
}

void solver_fade(float *taps, u32 count)
{
	fade_in(taps, count / 16);
	fade_out(taps + count - count / 8, count / 8);
}

static int make_path(struct feed_solver *solver, float *taps, u32 channel,
		     u32 ear)
{
	struct spectrum *path = &solver->scratch;
	u32 count = solver->shape.taps, latency = solver_latency(count);
	double complex step =
		cexp(-2 * I * M_PI * latency / spectrum_size(path));
	double complex delay = 1;
	int err;

	memset(path->value, 0, path->bins * sizeof(*path->value));
	for (u32 bin = 0; bin < solver->bins; bin++) {
		path->value[bin] =
			solver_weights(solver, ear, bin)[channel] * delay *
			fmin((solver->bins - bin) / (EDGE_SHARE * solver->bins),
			     1);
		delay *= step;
	}
	err = spectrum_to_taps(path, taps, count);
	solver_fade(taps, count);
	return err;
}

int solver_design(struct feed_solver *solver, struct matrix *matrix,
		  struct pose pose)
{
	int err = solver_weigh(solver, pose);

	*matrix = solver->shape;
	if (!err)
		err = matrix_alloc(matrix, solver->shape.taps);
	for (u32 i = 0; !err && i < solver->channels; i++) {
		u32 input = solver->array ? solver->array->channel[i] : i;

		for (u32 ear = 0; !err && ear < PINNA_EARS; ear++)
			err = make_path(solver,
					matrix_path(matrix,
						    input * PINNA_EARS + ear),
					i, ear);
	}
	return err;
}

void solver_free(struct feed_solver *solver)
{
	if (!solver)
		return;
	for (u32 bin = 0; solver->fit && bin < solver->bins; bin++)
		fit_release(&solver->fit[bin]);
	free(solver->fit);
	interpolator_free(solver->interpolator);
	spectrum_release(&solver->tone);
	spectrum_release(&solver->scratch);
	free(solver->target);
	free(solver->weights);
	free(solver);
}
