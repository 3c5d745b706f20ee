// SPDX-License-Identifier: GPL-2.0-or-later
/* From a folder of takes to a profile. */
#include "base/error.h"
#include "base/text.h"
#include "design/eq/headphones.h"
#include "design/source/measured_speakers.h"
#include "design/source/speakers.h"
#include "io/audio/planes.h"
#include "io/session/calibration.h"
#include "io/session/session.h"

/**
 * struct harvest - the responses found so far; those not measured are empty
 * @speaker: a matrix of one input for each slot
 * @seating: and for each seating, with each cup's path to its own ear
 * @microphones: what undoes the microphones
 * @loudspeaker: and the loudspeakers
 */
struct harvest {
	struct matrix speaker[PINNA_SLOT_SPEAKERS];
	struct matrix seating[SESSION_MAX_SEATINGS];
	struct eq microphones;
	struct eq loudspeaker;
};

static void harvest_release(struct harvest *harvest)
{
	for (u32 i = 0; i < PINNA_SLOT_SPEAKERS; i++)
		matrix_release(&harvest->speaker[i]);
	for (u32 i = 0; i < SESSION_MAX_SEATINGS; i++)
		matrix_release(&harvest->seating[i]);
	eq_release(&harvest->microphones);
	eq_release(&harvest->loudspeaker);
}

DEFINE_FREE(harvest, struct harvest, harvest_release(&_T))

static int read_calibration(struct harvest *harvest,
			    const struct session_options *options)
{
	const char *right = options->right_microphone;
	int err = calibration_add_microphone(&harvest->microphones,
					     options->microphones,
					     right ? EQ_LEFT : EQ_BOTH);

	if (!err)
		err = calibration_add_microphone(&harvest->microphones, right,
						 EQ_RIGHT);
	return err ? err :
		     calibration_add_loudspeaker(&harvest->loudspeaker,
						 options->loudspeaker);
}

static int check_takes(const struct session_takes *takes, const char *folder)
{
	const char *owner[PINNA_SLOT_SPEAKERS + SESSION_MAX_SEATINGS] = { 0 };

	if (!takes->count)
		return failure(
			ENODATA,
			"%s: has no takes; name recordings by their speakers, as in FL,FR.wav, or headphones.wav",
			folder);
	for (u32 i = 0; i < takes->count; i++) {
		const struct recording_plan *plan = &takes->plan[i];

		for (u32 turn = 0; turn < (plan->seating ? 1 : plan->turns);
		     turn++) {
			u32 what = plan->seating ? PINNA_SLOT_SPEAKERS +
							   plan->seating - 1 :
						   plan->slot[turn];

			if (what == PLAN_SKIP)
				continue;
			if (owner[what])
				return failure(
					EINVAL,
					"%s: both %s and %s have %s; move one away, or put X for that speaker in its name",
					folder, owner[what],
					takes->name[i].text,
					plan->seating ? "one seating" :
							slot_name(what).text);
			owner[what] = takes->name[i].text;
		}
	}
	return 0;
}

/* Takes the left ear from the turn @left, and the right ear from @right. */
static int keep_pair(struct matrix *pair, const struct analysis *analysis,
		     u32 left, u32 right, const struct eq *microphones)
{
	size_t bytes = analysis->taps * sizeof(float);
	int err;

	*pair = (struct matrix){ .rate = analysis->rate, .inputs = 1 };
	err = matrix_alloc(pair, analysis->taps);
	if (err)
		return err;
	memcpy(matrix_path(pair, 0), analysis_response(analysis, left, 0),
	       bytes);
	memcpy(matrix_path(pair, 1), analysis_response(analysis, right, 1),
	       bytes);
	return eq_apply(pair, microphones);
}

static int keep_take(struct harvest *harvest, const struct analysis *analysis)
{
	const struct recording_plan *plan = &analysis->plan;
	int err = 0;

	if (plan->seating)
		return keep_pair(&harvest->seating[plan->seating - 1], analysis,
				 0, 1, &harvest->microphones);
	for (u32 turn = 0; !err && turn < plan->turns; turn++) {
		struct matrix *pair;

		if (plan->slot[turn] == PLAN_SKIP)
			continue;
		pair = &harvest->speaker[plan->slot[turn]];
		err = keep_pair(pair, analysis, turn, turn,
				&harvest->microphones);
		if (!err)
			err = eq_apply(pair, &harvest->loudspeaker);
	}
	return err;
}

static int read_takes(struct harvest *harvest, const char *folder,
		      const struct session_options *options)
{
	struct excitation signal __free(excitation) = { 0 };
	struct session_takes takes;
	int err = session_list(&takes, folder);

	if (!err)
		err = check_takes(&takes, folder);
	if (!err)
		err = session_find_signal(&signal, folder, options->sweep,
					  takes.name[0].text);
	for (u32 i = 0; !err && i < takes.count; i++) {
		struct analysis analysis __free(analysis) = { 0 };

		err = session_load_take(&analysis, folder, takes.name[i].text,
					&signal);
		if (!err && options->report)
			options->report(takes.name[i].text, &analysis);
		if (!err)
			err = keep_take(harvest, &analysis);
	}
	return err;
}

/* Joins those of @count pairs that were measured; their indices are the slots. */
static int join_pairs(struct source *source, enum source_kind kind,
		      const struct matrix *pair, u32 count)
{
	struct source_shape shape = { .kind = kind, .receivers = PINNA_EARS };
	int err;

	for (u32 i = 0; i < count; i++) {
		shape.rate = max_t(u32, shape.rate, pair[i].rate);
		shape.taps = max_t(u32, shape.taps, pair[i].taps);
		shape.count += pair[i].inputs;
	}
	if (!shape.count)
		return 0;
	err = source_alloc(source, &shape);
	for (u32 i = 0, next = 0; !err && i < count; i++) {
		if (!pair[i].inputs)
			continue;
		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			memcpy(source_response(source, next, ear),
			       matrix_path(&pair[i], ear),
			       pair[i].taps * sizeof(float));
		if (kind == SOURCE_SPEAKERS)
			source->slot[next] = (u8)i;
		next++;
	}
	return err;
}

static int make_speakers(struct profile *profile, const struct harvest *harvest)
{
	struct source *source = &profile->source;
	int err = join_pairs(source, SOURCE_SPEAKERS, harvest->speaker,
			     PINNA_SLOT_SPEAKERS);

	design_options_init(&profile->options);
	if (err || !source->shape.count)
		return err;
	measured_set_positions(source);
	text_copy_clean(source->origin.title, sizeof(source->origin.title),
			"Measured with pinna measure");
	err = source_check(source);
	/* The room's tone is what the listener measured it for. */
	return err ? err :
		     design_options_set(&profile->options,
					option_find(design_option_table,
						    "equalise"),
					"off");
}

static int make_inverse(struct eq *inverse, const struct harvest *harvest)
{
	struct source seatings __free(source) = { 0 };
	const struct recording_plan first = plan_headphones(1);
	int err = join_pairs(&seatings, SOURCE_HEAD, harvest->seating,
			     SESSION_MAX_SEATINGS);

	if (err || !seatings.shape.count)
		return err;
	err = headphones_invert(inverse, &seatings);
	if (!err)
		eq_add_name(inverse, session_take_name(&first).text);
	return err;
}

static int write_pair(const struct matrix *pair, const char *folder,
		      struct recording_plan plan)
{
	const struct planes audio = { pair->rate, PINNA_EARS, pair->taps,
				      pair->data };

	if (!pair->inputs)
		return 0;
	return planes_write(&audio, folder, session_take_name(&plan).text);
}

static int write_responses(const struct harvest *harvest, const char *folder)
{
	int err = 0;

	for (u32 i = 0; !err && i < PINNA_SLOT_SPEAKERS; i++)
		err = write_pair(&harvest->speaker[i], folder,
				 (struct recording_plan){ 0, 1, { (u8)i } });
	for (u32 i = 0; !err && i < SESSION_MAX_SEATINGS; i++)
		err = write_pair(&harvest->seating[i], folder,
				 plan_headphones(i + 1));
	return err;
}

int session_check_responses(const char *folder)
{
	struct session_takes takes;

	if (folder && !session_list(&takes, folder) && takes.count)
		return failure(
			EEXIST,
			"%s: has %s already, which may be a take; write the responses to a new folder",
			folder, takes.name[0].text);
	return 0;
}

int session_to_profile(struct profile *profile, const char *folder,
		       const struct session_options *options)
{
	struct harvest harvest __free(harvest) = { 0 };
	int err = session_check_responses(options->responses);

	if (!err)
		err = read_calibration(&harvest, options);
	if (!err)
		err = read_takes(&harvest, folder, options);
	if (err)
		return err;
	err = make_speakers(profile, &harvest);
	if (!err)
		err = make_inverse(&profile->headphones, &harvest);
	if (err)
		return failure_in(folder, err);
	return options->responses ?
		       write_responses(&harvest, options->responses) :
		       0;
}
