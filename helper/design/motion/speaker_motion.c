// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "design/motion/speaker_motion.h"
#include "design/source/interpolator.h"
#include "design/source/survey.h"
#include "signal/resample.h"
#include "signal/samples.h"
#include "signal/units.h"

/* In front, no direction may be further than this from a measured one. */
#define FRONT_DEG 60
#define MAX_GAP_DEG 16

/* The probe stands this far clear of both ends, for the resampler's ringing. */
#define PROBE_MARGIN_FRAMES 128

/* At least this much moves after the onset; the last quarter of it only in part. */
#define DIRECT_S 0.008
#define OWN_ROOM_S 0.035
#define FADED_SHARE 4

/*
 * The design has set the level only where the speakers stand. No path that has moved
 * gets further above the loudest of those, whatever the head's file holds elsewhere.
 */
#define MAX_RISE_DB 15

/**
 * struct speaker_motion - a filter whose speakers can move
 * @motion: its interface
 * @layout: where they stand
 * @centre_gain: see &struct speaker_motion_setup
 * @interpolator: the head
 * @chain: what the design does to each ear's direct sound
 * @response: room for one of the head's
 * @window: for each tap, how much of it moves
 * @direct: room for one path's direct sound
 * @max_energy: the most that @direct may have
 * @rest: the start of the filter, less all that moves
 * @start: the result
 */
struct speaker_motion {
	struct motion motion;
	struct layout layout;
	double centre_gain;
	struct interpolator *interpolator;
	struct spectrum chain[PINNA_EARS];
	struct spectrum response;
	float *window;
	float *direct;
	double max_energy;
	struct matrix rest;
	struct matrix start;
};

int speaker_motion_check_source(const struct source *source,
				const char *purpose)
{
	struct vector *directions __free(free) = survey_directions(source);

	if (!directions)
		return -ENOMEM;
	for (int azimuth = -FRONT_DEG; azimuth <= FRONT_DEG; azimuth++) {
		struct vector wanted = vector_from_angles(azimuth, 0);

		if (source->shape.kind != SOURCE_HEAD ||
		    vector_angle_deg(wanted,
				     directions[survey_nearest(
					     source, directions, wanted)]) >
			    MAX_GAP_DEG)
			return failure(
				ENOTSUP,
				"has too few directions for %s; use a SOFA head that is measured at least every 30 degrees in front",
				purpose);
	}
	return 0;
}

int speaker_motion_add_probe(struct matrix *matrix, u32 rate, double *probe_s)
{
	u32 margin = resample_length(PROBE_MARGIN_FRAMES,
				     min_t(u32, rate, matrix->rate),
				     matrix->rate);
	u32 at = matrix_onset(matrix) + margin;
	struct matrix probed __free(matrix) = *matrix;
	int err;

	probed.data = NULL;
	probed.slot[probed.inputs++] = SLOT_PROBE;
	err = matrix_alloc(&probed, max_t(u32, matrix->taps - matrix->pad_back,
					  at + margin) -
					    matrix->pad_front);
	if (err)
		return err;
	for (u32 path = 0; path < matrix_paths(&probed); path++) {
		if (path < matrix_paths(matrix))
			memcpy(matrix_path(&probed, path),
			       matrix_path(matrix, path),
			       matrix->taps * sizeof(float));
		else
			matrix_path(&probed, path)[at] = 1;
	}
	*probe_s = ((double)at - matrix->pad_front) / matrix->rate;
	matrix_replace(matrix, &probed);
	return 0;
}

/* A power of two if it can be, since that is where the engine's tiers end. */
static u32 count_moving_taps(const struct matrix *matrix, bool anechoic)
{
	u32 least = matrix_onset(matrix) +
		    (u32)((anechoic ? DIRECT_S : OWN_ROOM_S) * matrix->rate);

	return min_t(u32, spectrum_size_for(least), matrix->taps);
}

/* The probe's response, with its own lateness taken off. */
static int read_probe(struct spectrum *chain, const struct matrix *matrix,
		      u32 ear, u32 taps, double probe_s)
{
	const float *probe = matrix_path(matrix, matrix_paths(matrix) + ear);
	u32 size = spectrum_size_for(2 * (u64)taps);
	u32 count =
		min_t(u32, matrix->taps, onset_of(probe, matrix->taps) + taps);
	int err = spectrum_transform(chain, probe, count, size, matrix->rate);

	for (u32 i = 0; !err && i < chain->bins; i++)
		chain->value[i] *=
			cexp(2 * I * M_PI * i * chain->bin_hz * probe_s);
	return err;
}

/* Leaves the part that moves of one path in @state->direct. */
static int make_direct(struct speaker_motion *state, const struct blend *blend,
		       u32 ear)
{
	struct spectrum *response = &state->response;
	u32 taps = state->motion.taps;
	int err = interpolator_response(state->interpolator, response, blend,
					ear);

	if (err)
		return err;
	for (u32 i = 0; i < response->bins; i++)
		response->value[i] *= state->chain[ear].value[i];
	err = spectrum_to_taps(response, state->direct, taps);
	for (u32 i = 0; i < taps; i++)
		state->direct[i] *= state->window[i];
	return err;
}

static int find_max_energy(struct speaker_motion *state)
{
	for (u32 path = 0; path < state->layout.count * PINNA_EARS; path++) {
		const struct speaker *speaker =
			&state->layout.speaker[path / PINNA_EARS];
		struct blend blend = interpolator_blend(
			state->interpolator,
			vector_from_angles(speaker->azimuth_deg,
					   speaker->elevation_deg));
		int err = make_direct(state, &blend, path % PINNA_EARS);

		if (err)
			return err;
		state->max_energy =
			fmax(state->max_energy,
			     energy_of(state->direct, state->motion.taps));
	}
	state->max_energy *= db_to_power(MAX_RISE_DB);
	return 0;
}

static int add_speaker(struct speaker_motion *state, struct matrix *sum,
		       u32 input, struct vector direction, double gain)
{
	struct blend blend = interpolator_blend(state->interpolator, direction);

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		int err = make_direct(state, &blend, ear);
		double energy = energy_of(state->direct, sum->taps);

		if (err)
			return err;
		add_scaled(matrix_path(sum, input * PINNA_EARS + ear),
			   state->direct, sum->taps,
			   gain * sqrt(fmin(state->max_energy / energy, 1)));
	}
	return 0;
}

/* LFE has no direction. */
static int add_speakers(struct speaker_motion *state, struct matrix *sum,
			struct pose pose, const double *offset_deg, double sign)
{
	int err = 0;

	for (u32 input = 0; !err && input < sum->inputs; input++) {
		const struct speaker *speaker = &state->layout.speaker[input];
		struct vector place = vector_from_angles(
			speaker->azimuth_deg + offset_deg[speaker->slot],
			speaker->elevation_deg);

		if (speaker->slot != PINNA_SLOT_LFE)
			err = add_speaker(state, sum, input,
					  pose_view(pose, place),
					  speaker->slot == PINNA_SLOT_FC ?
						  sign * state->centre_gain :
						  sign);
	}
	return err;
}

static int speaker_motion_fill(struct speaker_motion *state,
			       const struct matrix *matrix,
			       const struct speaker_motion_setup *setup,
			       u32 taps)
{
	static const double in_place[PINNA_SLOT_SPEAKERS];
	u32 faded = taps < matrix->taps ? taps / FADED_SHARE : 0;

	state->layout = *setup->layout;
	state->centre_gain = setup->centre_gain;
	state->window = alloc_array(float, taps);
	state->direct = alloc_array(float, taps);
	if (!state->window || !state->direct ||
	    matrix_copy_start(&state->rest, matrix, taps) ||
	    matrix_copy_start(&state->start, matrix, taps) ||
	    read_probe(&state->chain[0], matrix, 0, taps, setup->probe_s) ||
	    read_probe(&state->chain[1], matrix, 1, taps, setup->probe_s) ||
	    spectrum_init(&state->response, spectrum_size(&state->chain[0]),
			  matrix->rate))
		return -ENOMEM;
	state->interpolator = interpolator_create(
		setup->source, &state->response, (double)taps / matrix->rate);
	if (!state->interpolator)
		return -ENOMEM;
	for (u32 i = 0; i < taps; i++)
		state->window[i] = 1;
	fade_out(state->window + taps - faded, faded);
	if (find_max_energy(state))
		return -ENOMEM;
	return add_speakers(state, &state->rest, (struct pose){ 0 }, in_place,
			    -1);
}

static int speaker_motion_render(struct motion *motion,
				 const struct matrix **start, struct pose pose,
				 const double *offset_deg)
{
	struct speaker_motion *state =
		container_of(motion, struct speaker_motion, motion);

	*start = &state->start;
	memcpy(state->start.data, state->rest.data,
	       matrix_size(&state->rest) * sizeof(float));
	return add_speakers(state, &state->start, pose, offset_deg, 1);
}

static void speaker_motion_free(struct motion *motion)
{
	struct speaker_motion *state =
		container_of(motion, struct speaker_motion, motion);

	interpolator_free(state->interpolator);
	for (int ear = 0; ear < PINNA_EARS; ear++)
		spectrum_release(&state->chain[ear]);
	spectrum_release(&state->response);
	free(state->window);
	free(state->direct);
	matrix_release(&state->rest);
	matrix_release(&state->start);
	free(state);
}

int speaker_motion_create(struct motion **motion, struct matrix *matrix,
			  const struct speaker_motion_setup *setup)
{
	struct speaker_motion *state;
	u32 taps;

	matrix->inputs--;
	taps = count_moving_taps(matrix, setup->anechoic);
	if (taps > PINNA_MAX_UPDATE_TAPS)
		return failure(
			E2BIG,
			"its sound starts too late to be moved; leave out --raw, or use a lower rate");
	state = alloc_array(struct speaker_motion, 1);
	if (!state)
		return -ENOMEM;
	state->motion = (struct motion){ taps, speaker_motion_render,
					 speaker_motion_free };
	*motion = &state->motion;
	return speaker_motion_fill(state, matrix, setup, taps);
}
