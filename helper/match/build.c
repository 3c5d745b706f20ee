// SPDX-License-Identifier: GPL-2.0-or-later
/* The preset's responses, with new magnitudes for their direct sounds. */
#include "base/alloc.h"
#include "match/direct.h"
#include "match/match.h"
#include "signal/samples.h"
#include "signal/units.h"

/* New magnitudes with the old phase ring to both sides; this much is kept. */
#define RING_MS 1

/* However odd the measurement, a prediction stays this near to the mean. */
#define MAX_DEVIATION_DB 12

/* Bands overlap by a third of an octave. */
#define HALF_OVERLAP 1.1225

/* The preset keeps its lowest bass, and what not every rate can hold. */
#define BASS_HZ 100, 200
#define TOP_HZ 16000, 20000

/**
 * struct build - one response in the making
 * @cohort: the people
 * @plan: what to take from them
 * @index: which of the preset's measurements
 * @direction: where it came from
 * @side: which ear
 */
struct build {
	struct cohort *cohort;
	const struct match_plan *plan;
	u32 index;
	struct vector direction;
	u32 side;
};

/* From 0 at @low_hz to 1 at @high_hz, straight in log frequency. */
static double ramp(double hz, double low_hz, double high_hz)
{
	if (hz <= low_hz || hz >= high_hz)
		return hz >= high_hz;
	return log(hz / low_hz) / log(high_hz / low_hz);
}

static int hear_preset(const struct build *build, struct contour *heard)
{
	struct blend own = { .count = 1,
			     .index = { build->index },
			     .weight = { 1 } };

	return cohort_hear(build->cohort, heard,
			   build->plan->preset * PINNA_EARS + build->side,
			   &own);
}

/* Returns 1, 0 if @ear was not measured near the direction, or a negative errno. */
static int hear(const struct build *build, struct contour *heard, u32 ear)
{
	struct blend blend =
		cohort_blend(build->cohort, ear, build->side, build->direction);
	int err;

	if (blend.miss_deg > DATABASE_MAX_MISS_DEG)
		return 0;
	err = cohort_hear(build->cohort, heard, ear, &blend);
	return err ? err : 1;
}

static int join_bands(const struct build *build, struct contour *target)
{
	const struct match_ear *plan = &build->plan->ear[build->side];

	for (u32 band = 0; band < MATCH_BAND_COUNT; band++) {
		double edge_hz = match_edge_hz[band];
		struct contour heard;
		int found = hear(build, &heard, plan->donor[band]);

		if (!found)
			found = hear_preset(build, &heard);
		if (found < 0)
			return found;
		for (u32 i = 0; i < CONTOUR_POINTS; i++) {
			double share = ramp(contour_hz(i),
					    edge_hz / HALF_OVERLAP,
					    edge_hz * HALF_OVERLAP);

			target->db[i] +=
				(float)share * (heard.db[i] - target->db[i]);
		}
	}
	return 0;
}

/* An ear that lacks the direction counts as average there. */
static int predict(const struct build *build, struct contour *target)
{
	const double *weight = build->plan->ear[build->side].weight;
	struct contour sum = { 0 }, weighted = { 0 }, heard;
	double weights = 0;
	u32 count = 0;

	for (u32 ear = 0; ear < cohort_ears(build->cohort); ear++) {
		int found = cohort_has(build->cohort, ear) ?
				    hear(build, &heard, ear) :
				    0;

		if (found < 0)
			return found;
		if (!found)
			continue;
		contour_add(&sum, &heard, 1);
		contour_add(&weighted, &heard, weight[ear]);
		weights += weight[ear];
		count++;
	}
	for (u32 i = 0; count && i < CONTOUR_POINTS; i++) {
		double mean = sum.db[i] / (double)count;
		double deviation = weighted.db[i] - weights * mean;

		target->db[i] =
			(float)(mean + fmax(fmin(deviation, MAX_DEVIATION_DB),
					    -MAX_DEVIATION_DB));
	}
	return 0;
}

/* As contour_level(), of a spectrum that must stay as it is. */
static int level_of(const struct direct *direct, u32 rate, double *level_db)
{
	struct contour contour;
	int err = direct_contour(&contour, direct->taps, direct->count, rate,
				 1.0 / CONTOUR_PER_OCTAVE);

	if (!err)
		*level_db = contour_level(&contour);
	return err;
}

static void impose(struct spectrum *spectrum, const struct contour *target)
{
	for (u32 i = 0; i < spectrum->bins; i++) {
		double hz = i * spectrum->bin_hz,
		       power = spectrum_power(spectrum, i);
		double share = ramp(hz, BASS_HZ) - ramp(hz, TOP_HZ);

		if (share > 0 && power > 0)
			spectrum->value[i] *=
				db_to_gain(share * (contour_at(target, hz) -
						    power_to_db(power)));
	}
}

static u32 ring_frames(u32 rate)
{
	return rate * RING_MS / 1000;
}

/* Takes @direct's taps out of @response and puts its spectrum in; @ring frames of room lie on either side. */
static int exchange(float *response, const struct direct *direct, u32 ring)
{
	u32 size = spectrum_size(&direct->spectrum);
	float *fresh __free(free) = alloc_array(float, size);
	float *at = response + direct->start;
	int err = fresh ? spectrum_to_taps(&direct->spectrum, fresh, size) :
			  -ENOMEM;

	if (err)
		return err;
	for (u32 i = 0; i < direct->count; i++)
		at[i] += fresh[i] - direct->taps[i];
	for (u32 i = 0; i < ring; i++) {
		float fade = (float)hann_fall((i + 0.5) / ring);

		*(at - 1 - i) += fade * fresh[size - 1 - i];
		at[direct->count + i] += fade * fresh[direct->count + i];
	}
	return 0;
}

static int build_response(const struct build *build, float *response,
			  const struct source *preset)
{
	const float *original =
		source_response(preset, build->index, build->side);
	u32 rate = preset->shape.rate, ring = ring_frames(rate);
	struct direct direct __free(direct) = { 0 };
	struct contour target;
	double level_db;
	int err = hear_preset(build, &target);

	if (!err)
		err = build->plan->method == MATCH_BANDS ?
			      join_bands(build, &target) :
			      predict(build, &target);
	if (!err)
		err = direct_cut(&direct, original, preset->shape.taps, rate);
	if (!err)
		err = level_of(&direct, rate, &level_db);
	if (err)
		return err;
	contour_shift(&target, level_db - contour_level(&target));
	impose(&direct.spectrum, &target);
	memcpy(response + ring, original, preset->shape.taps * sizeof(float));
	return exchange(response + ring, &direct, ring);
}

int match_build(struct source *head, struct cohort *cohort,
		const struct match_plan *plan, const bool *wanted)
{
	const struct source *preset =
		&cohort->database->person[plan->preset].head;
	struct build build = { .cohort = cohort, .plan = plan };
	struct source_shape shape = preset->shape;
	int err;

	shape.taps += 2 * ring_frames(shape.rate);
	err = source_alloc(head, &shape);
	if (err)
		return err;
	memcpy(head->position, preset->position,
	       shape.count * sizeof(*head->position));
	memcpy(head->delay_frames, preset->delay_frames,
	       source_responses(&shape) * sizeof(float));
	for (; !err && build.index < shape.count; build.index++) {
		const struct position *position = &head->position[build.index];

		if (wanted && !wanted[build.index])
			continue;
		build.direction = vector_from_angles(position->azimuth_deg,
						     position->elevation_deg);
		for (build.side = 0; !err && build.side < PINNA_EARS;
		     build.side++)
			err = build_response(&build,
					     source_response(head, build.index,
							     build.side),
					     preset);
	}
	return err;
}
