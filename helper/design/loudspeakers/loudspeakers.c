// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/loudspeakers/auxiliary.h"
#include "design/loudspeakers/loudspeakers.h"
#include "design/source/survey.h"
#include "design/stages/tone.h"
#include "signal/resample.h"
#include "signal/units.h"
#include "signal/vector.h"

/* What counts as the same place, or as the median plane; and as the same cone. */
#define SAME_PLACE_DEG 2
#define SAME_CONE_DEG 15

static void route_speaker(struct route *route,
			  const struct crosstalk_geometry *geometry,
			  const struct speaker *speaker, bool fronts_direct)
{
	struct vector place = vector_from_angles(speaker->azimuth_deg,
						 speaker->elevation_deg);
	struct vector real[PINNA_EARS];
	double share;

	for (u32 side = 0; side < PINNA_EARS; side++)
		real[side] = vector_from_angles(geometry->azimuth_deg[side], 0);
	share = fmin(fmax((place.y - real[1].y) / (real[0].y - real[1].y), 0),
		     1);
	route->far = place.y > 0;
	for (u32 side = 0; side < PINNA_EARS; side++) {
		bool front = speaker->slot ==
			     (side ? PINNA_SLOT_FR : PINNA_SLOT_FL);

		if ((front && fronts_direct) ||
		    (!geometry->measured &&
		     vector_angle_deg(place, real[side]) < SAME_PLACE_DEG)) {
			route->direct = true;
			share = !side;
		}
	}
	route->pan[0] = share;
	route->pan[1] = 1 - share;
}

int loudspeakers_plan(struct loudspeakers *plan, const struct profile *profile,
		      const struct matrix *matrix, const struct layout *layout)
{
	const struct loudspeaker_options *options = &profile->options.speakers;
	int err = geometry_init(&plan->geometry, profile);

	plan->placed = layout->count &&
		       profile->source.shape.kind != SOURCE_MATRIX;
	for (u32 i = 0; !err && plan->placed && i < layout->count; i++) {
		const struct speaker *speaker = &layout->speaker[i];
		int input =
			slots_find(matrix->slot, matrix->inputs, speaker->slot);
		double cone =
			cone_deg(speaker->azimuth_deg, speaker->elevation_deg);
		struct route *route;

		if (input < 0)
			continue;
		route = &plan->route[input];
		route_speaker(route, &plan->geometry, speaker,
			      options->fronts == FRONTS_DIRECT);
		if (route->direct || fabs(cone) < SAME_PLACE_DEG ||
		    speaker->slot == PINNA_SLOT_LFE)
			continue;
		route->aux =
			options->aux &&
			fabs(cone -
			     cone_deg(plan->geometry.azimuth_deg[!route->far],
				      0)) <= SAME_CONE_DEG;
		err = notches_find(&route->notches, matrix,
				   input * PINNA_EARS + route->far);
	}
	return err;
}

/**
 * struct conversion - the work in hand
 * @plan: what has been decided
 * @options: the user's choices
 * @ears: the filter for the ears
 * @paths: from the loudspeakers to the ears
 * @canceller: their inverse
 * @delay: of the main signals, in frames
 * @out: the filter for the loudspeakers
 */
struct conversion {
	const struct loudspeakers *plan;
	const struct loudspeaker_options *options;
	const struct matrix *ears;
	struct matrix paths;
	struct canceller canceller;
	double delay;
	struct matrix out;
};

static void conversion_release(struct conversion *work)
{
	matrix_release(&work->paths);
	canceller_release(&work->canceller);
	matrix_release(&work->out);
}

DEFINE_FREE(conversion, struct conversion, conversion_release(&_T))

/* The mean power of the first @inputs, at both ears together. */
static int power_of(double *power, const struct matrix *matrix, u32 inputs)
{
	*power = 0;
	for (u32 path = 0; path < inputs * PINNA_EARS; path++) {
		struct spectrum gain __free(spectrum) = { 0 };

		if (spectrum_of(&gain, matrix_path(matrix, path), matrix->taps,
				matrix->rate))
			return -ENOMEM;
		*power += spectrum_pink_power(&gain, CANCELLER_LOW_HZ,
					      CANCELLER_HIGH_HZ) /
			  inputs;
	}
	return 0;
}

/*
 * Paths from another measurement have a level of their own. They are brought to the
 * front pair's, or else to one at which the filter stays as loud as it was.
 */
static int level_paths(struct conversion *work)
{
	double have, want = 1;
	int err = power_of(&have, &work->paths, PINNA_EARS);

	if (!err && work->plan->placed)
		err = power_of(&want, work->ears,
			       min_t(u32, work->ears->inputs, PINNA_EARS));
	if (!err && have > 0 && want > 0)
		matrix_scale(&work->paths, sqrt(want / have));
	return err;
}

/*
 * A feed has no panning to fall back on in the bass. So it is equalised as for
 * headphones, and the paths likewise: that cancels out, and leaves the bass plain.
 */
static int equalise_as_feed(struct conversion *work,
			    const struct profile *profile)
{
	struct spectrum diffuse __free(spectrum) = { 0 };
	int err = survey_diffuse_field(&diffuse, &profile->source);

	if (err)
		return err;
	work->canceller.bass_hz = survey_bass_limit_hz(&diffuse);
	work->canceller.arrival = matrix_onset(work->ears);
	return tone_equalise(&work->paths, &diffuse, false);
}

static int invert(struct conversion *work, const struct profile *profile)
{
	const struct loudspeakers *plan = work->plan;
	const struct matrix *ears = work->ears;
	bool equalised_feed = profile_feed_channels(profile) &&
			      !profile->options.raw &&
			      profile->options.equalise == EQUALISE_ON;
	bool alike = plan->placed && !plan->geometry.measured;
	int err = geometry_paths(&work->paths, &plan->geometry, profile, 0,
				 equalised_feed ? profile->source.shape.rate :
						  ears->rate);

	if (!err && equalised_feed)
		err = equalise_as_feed(work, profile);
	if (!err)
		err = resample_matrix(&work->paths, ears->rate);
	if (!err && !alike &&
	    (plan->geometry.measured || !profile->options.raw))
		err = level_paths(work);
	if (err)
		return err;
	work->canceller.size = spectrum_size_for(
		(u64)ears->taps + work->paths.taps + ears->rate / 8);
	work->canceller.boost = db_to_gain(work->options->boost_db);
	err = canceller_init(&work->canceller, &work->paths,
			     alike ? (double)work->paths.pad_front -
					     ears->pad_front :
				     (double)matrix_onset(&work->paths) -
					     matrix_onset(ears));
	for (u32 input = 0; !err && input < ears->inputs; input++) {
		struct duo target __free(duo) = { 0 };

		err = duo_of(&target, ears, input, work->canceller.size, 0);
		if (!err && !plan->route[input].direct)
			canceller_limit(&work->canceller, &target,
					plan->route[input].pan);
	}
	return err ? err : canceller_settle(&work->canceller);
}

static int emit(struct conversion *work, u32 input, u32 side,
		struct spectrum *gain, double lead)
{
	const struct crosstalk_geometry *geometry = &work->plan->geometry;
	struct matrix *out = &work->out;

	for (u32 i = 0; i < gain->bins; i++)
		gain->value[i] *= geometry->gain[side];
	return canceller_add_taps(
		matrix_path(out, input * PINNA_EARS + side), out->taps, gain,
		work->delay - lead + geometry->delay_s[side] * out->rate,
		out->rate);
}

static double lead_frames(const struct conversion *work)
{
	return round(work->options->aux_lead_ms * work->ears->rate / 1000);
}

static int convert_input(struct conversion *work, u32 input)
{
	const struct route *route = &work->plan->route[input];
	const struct notches cut = work->options->notch ? route->notches :
							  (struct notches){ 0 };
	struct spectrum aux __free(spectrum) = { 0 };
	struct duo duo __free(duo) = { 0 };
	int err = duo_of(&duo, work->ears, input, work->canceller.size, 0);

	if (err)
		return err;
	canceller_solve(&work->canceller, &duo, route->pan);
	for (u32 i = 0; i < duo.side[0].bins; i++) {
		double complex gain = notches_cut(&cut, i * duo.side[0].bin_hz,
						  work->out.rate);

		for (u32 side = 0; side < PINNA_EARS; side++) {
			double complex *value = &duo.side[side].value[i];

			*value = route->direct ? route->pan[side] :
						 *value * gain;
		}
	}
	if (route->aux)
		err = auxiliary_make(&aux, &duo.side[route->far], &cut,
				     &work->paths, work->options,
				     lead_frames(work));
	if (route->aux && !err)
		err = emit(work, input, route->far, &aux, lead_frames(work));
	for (u32 side = 0; !err && side < PINNA_EARS; side++)
		err = emit(work, input, side, &duo.side[side], 0);
	return err;
}

static int make_room(struct conversion *work)
{
	const struct matrix *ears = work->ears;
	const double *delay_s = work->plan->geometry.delay_s;
	bool aux = false;

	for (u32 input = 0; input < ears->inputs; input++)
		aux |= work->plan->route[input].aux;
	work->delay = round(CANCELLER_DELAY_S * ears->rate) +
		      (aux ? lead_frames(work) : 0);
	work->out =
		(struct matrix){ .rate = ears->rate, .inputs = ears->inputs };
	memcpy(work->out.slot, ears->slot, sizeof(ears->slot));
	return matrix_alloc(&work->out,
			    ears->taps + (u64)(work->delay +
					       (CANCELLER_RING_S +
						fmax(delay_s[0], delay_s[1])) *
						       ears->rate));
}

int loudspeakers_apply(struct loudspeakers *plan, const struct profile *profile,
		       struct matrix *matrix, bool survey)
{
	struct conversion work __free(
		conversion) = { .plan = plan,
				.options = &profile->options.speakers,
				.ears = matrix };
	int err = invert(&work, profile);

	if (!err)
		err = make_room(&work);
	for (u32 input = 0; !err && input < matrix->inputs; input++)
		err = convert_input(&work, input);
	if (!err && survey)
		err = separation_survey(&plan->separation, &work.canceller,
					&plan->geometry, profile);
	if (err)
		return err;
	plan->delay_ms = 1000 * work.delay / matrix->rate;
	matrix_replace(matrix, &work.out);
	return 0;
}
