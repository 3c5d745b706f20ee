// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/feed/feed.h"
#include "design/feed/tone.h"
#include "design/motion/speaker_motion.h"
#include "design/pipeline.h"
#include "design/profile/angles.h"
#include "design/source/place.h"
#include "design/source/survey.h"
#include "design/stages/dialogue.h"
#include "design/stages/lfe.h"
#include "design/stages/loudness.h"
#include "design/stages/relax.h"
#include "design/stages/room.h"
#include "design/stages/stereo.h"
#include "design/stages/tone.h"
#include "design/stereo_design.h"
#include "signal/resample.h"
#include "signal/trim.h"
#include "signal/units.h"

/**
 * struct pipeline - what a stage may read, and the matrix that it works on
 * @profile: the source and the options
 * @target: what it is for
 * @summary: what has been decided
 * @diffuse: the source's response to a diffuse field, if a stage needs it
 * @matrix: the filter so far
 * @probe_s: where its probe began, if its speakers are to move
 * @loudspeakers: the plan for them, or NULL for headphones
 * @stereo: the design for two-channel programs
 */
struct pipeline {
	const struct profile *profile;
	const struct design_target *target;
	struct design_summary summary;
	struct spectrum diffuse;
	struct matrix *matrix;
	double probe_s;
	struct loudspeakers *loudspeakers;
	struct stereo_design stereo;
};

static void pipeline_release(struct pipeline *pipeline)
{
	spectrum_release(&pipeline->diffuse);
	matrix_release(&pipeline->stereo.feeds);
}

DEFINE_FREE(pipeline, struct pipeline, pipeline_release(&_T))

/* The source's own speakers, if it has any and none are asked for. */
static bool keeps_own_speakers(const struct profile *profile)
{
	return profile->options.layout == LAYOUT_AUTO &&
	       profile->source.shape.kind != SOURCE_HEAD;
}

static void decide_layout(struct pipeline *pipeline)
{
	const struct design_options *options = &pipeline->profile->options;
	const struct source *source = &pipeline->profile->source;
	enum layout_id id = options->layout;

	if (profile_feed_channels(pipeline->profile))
		return;
	if (keeps_own_speakers(pipeline->profile))
		id = layout_for_slots(source->slot, source->shape.count);
	if (id == LAYOUT_AUTO)
		id = pipeline->target->layout;
	pipeline->stereo.alone = id == LAYOUT_STEREO;
	/* An upmix is played by speakers that get no inputs of their own. */
	if (id == LAYOUT_STEREO && options->upmix &&
	    (source->shape.kind == SOURCE_HEAD ||
	     stereo_has_speakers(source->slot, source->shape.count, true)))
		id = LAYOUT_5_1;
	pipeline->summary.layout = *layout_get(id);
	if (source->shape.kind == SOURCE_HEAD)
		angles_apply(&pipeline->summary.layout, options->angles);
}

static bool decide_equalised(const struct pipeline *pipeline)
{
	const struct profile *profile = pipeline->profile;

	if (profile->options.equalise != EQUALISE_AUTO)
		return profile->options.equalise == EQUALISE_ON;
	/* Whoever made a set of speakers has usually voiced it too. */
	return pipeline->summary.anechoic &&
	       (profile->source.shape.kind == SOURCE_HEAD ||
		survey_is_unequalised(&pipeline->diffuse));
}

static enum room_id decide_room(const struct pipeline *pipeline)
{
	const struct profile *profile = pipeline->profile;

	if (!pipeline->summary.anechoic)
		return ROOM_NONE;
	if (profile->options.room != ROOM_AUTO)
		return profile->options.room;
	return profile->source.shape.kind == SOURCE_HEAD ? ROOM_STUDIO :
							   ROOM_NONE;
}

/* A matrix is a finished filter, and --raw asks for one. */
static bool is_finished(const struct profile *profile)
{
	return profile->options.raw ||
	       profile->source.shape.kind == SOURCE_MATRIX ||
	       profile_feed_channels(profile);
}

static int decide(struct pipeline *pipeline)
{
	const struct source *source = &pipeline->profile->source;
	int err;

	decide_layout(pipeline);
	pipeline->summary.anechoic = survey_is_anechoic(source);
	pipeline->summary.room = ROOM_NONE;
	if (profile_feed_channels(pipeline->profile))
		pipeline->summary.equalised =
			feed_is_equalised(pipeline->profile);
	if (is_finished(pipeline->profile))
		return 0;
	err = survey_diffuse_field(&pipeline->diffuse, source);
	if (err)
		return err;
	pipeline->summary.equalised = decide_equalised(pipeline);
	pipeline->summary.room = decide_room(pipeline);
	return 0;
}

/* Those who voiced a source, or measured their own ears, get their own tone in stereo too. */
static void decide_stereo(struct pipeline *pipeline)
{
	const struct profile *profile = pipeline->profile;
	const struct design_options *options = &profile->options;
	struct stereo_design *stereo = &pipeline->stereo;

	stereo->wanted = stereo->alone || pipeline->target->stereo_inputs;
	stereo->flat = options->stereo == STEREO_FLAT ||
		       (options->stereo == STEREO_AUTO &&
			pipeline->summary.equalised &&
			!profile_keeps_ear_gain(profile) &&
			!pipeline->loudspeakers);
	stereo->upmix = options->upmix;
	stereo->levelled = !is_finished(profile);
	if (options->stereo != STEREO_OFF || options->upmix)
		stereo->dialogue_db = options->dialogue_db;
}

static void mention_unused_options(const struct pipeline *pipeline)
{
	const struct profile *profile = pipeline->profile;

	if (profile->options.room > ROOM_NONE &&
	    pipeline->summary.room == ROOM_NONE)
		notice("--room is left out, since %s",
		       is_finished(profile) ?
			       "the responses are played as they are" :
			       "the source has a room of its own");
	if (*profile->options.angles &&
	    profile->source.shape.kind != SOURCE_HEAD)
		notice("--angles is left out, since the source's speakers stand where they were measured");
}

static int stage_place(struct pipeline *pipeline)
{
	return place_speakers(pipeline->matrix, &pipeline->profile->source,
			      keeps_own_speakers(pipeline->profile) ?
				      NULL :
				      &pipeline->summary.layout);
}

static bool moves(const struct pipeline *pipeline)
{
	return pipeline->target->tracked ||
	       pipeline->profile->options.swing != SWING_OFF;
}

static int stage_probe(struct pipeline *pipeline)
{
	int err;

	if (!moves(pipeline))
		return 0;
	err = speaker_motion_check_source(
		&pipeline->profile->source,
		pipeline->target->tracked ? "head tracking" : "--swing");
	return err ? err :
		     speaker_motion_add_probe(pipeline->matrix,
					      pipeline->target->rate,
					      &pipeline->probe_s);
}

static int equalise(const struct pipeline *pipeline, struct matrix *matrix)
{
	return tone_equalise(matrix, &pipeline->diffuse,
			     profile_keeps_ear_gain(pipeline->profile));
}

static int stage_plan(struct pipeline *pipeline)
{
	if (!pipeline->loudspeakers)
		return 0;
	return loudspeakers_plan(pipeline->loudspeakers, pipeline->profile,
				 pipeline->matrix, &pipeline->summary.layout);
}

static int stage_cancel(struct pipeline *pipeline)
{
	if (!pipeline->loudspeakers)
		return 0;
	return loudspeakers_apply(pipeline->loudspeakers, pipeline->profile,
				  pipeline->matrix, pipeline->target->report);
}

static int stage_equalise(struct pipeline *pipeline)
{
	int err;

	if (!pipeline->summary.equalised)
		return 0;
	err = equalise(pipeline, pipeline->matrix);
	if (err || !pipeline->summary.anechoic)
		return err;
	return tone_restore_bass(pipeline->matrix,
				 survey_bass_limit_hz(&pipeline->diffuse));
}

static int stage_room(struct pipeline *pipeline)
{
	struct matrix reverb __free(matrix) = { 0 };
	const struct room_scene scene = {
		.room = pipeline->summary.room,
		.source = &pipeline->profile->source,
		.diffuse = &pipeline->diffuse,
		.layout = &pipeline->summary.layout,
		.direct = pipeline->matrix,
	};
	int err;

	if (scene.room == ROOM_NONE)
		return 0;
	err = room_make(&reverb, &scene);
	if (!err && pipeline->summary.equalised)
		err = equalise(pipeline, &reverb);
	return err ? err : matrix_add(pipeline->matrix, &reverb);
}

static int stage_balance(struct pipeline *pipeline)
{
	if (pipeline->profile->options.equalise == EQUALISE_OFF ||
	    profile_keeps_ear_gain(pipeline->profile))
		return 0;
	return pipeline->summary.equalised ? tone_balance(pipeline->matrix) :
					     tone_temper(pipeline->matrix);
}

static int stage_lfe(struct pipeline *pipeline)
{
	return pipeline->target->draft ?
		       0 :
		       lfe_shape(pipeline->matrix,
				 pipeline->profile->options.lfe_db);
}

static int stage_trim(struct pipeline *pipeline)
{
	trim_silence(pipeline->matrix);
	return 0;
}

static int stage_resample(struct pipeline *pipeline)
{
	int err = resample_matrix(pipeline->matrix, pipeline->target->rate);

	if (!err)
		matrix_trim_padding(pipeline->matrix);
	return err;
}

static int stage_stereo(struct pipeline *pipeline)
{
	decide_stereo(pipeline);
	return stereo_design_plan(&pipeline->stereo, pipeline->matrix);
}

static int stage_relax(struct pipeline *pipeline)
{
	int err = relax_add_echoes(pipeline->matrix,
				   pipeline->profile->options.echoes);

	return err ? err :
		     relax_soften(pipeline->matrix,
				  pipeline->profile->options.soft_hz);
}

static int stage_eq(struct pipeline *pipeline)
{
	return profile_correct(pipeline->profile, pipeline->matrix);
}

static int stage_loudness(struct pipeline *pipeline)
{
	return pipeline->target->draft ? 0 : loudness_match(pipeline->matrix);
}

static int stage_dialogue(struct pipeline *pipeline)
{
	struct matrix *matrix = pipeline->matrix;
	double gain_db = pipeline->profile->options.dialogue_db;

	if (gain_db != 0 && !pipeline->stereo.feeds.inputs &&
	    slots_find(matrix->slot, matrix->inputs, PINNA_SLOT_FC) < 0)
		notice("--dialogue is left out, since the filter has no centre speaker%s",
		       pipeline->profile->options.stereo == STEREO_OFF ?
			       "; add --stereo auto" :
			       "");
	return dialogue_shape(matrix, gain_db);
}

/*
 * All that can be is done at the source's rate, so that a filter is the same at
 * every other. A finished filter takes only the stages marked @always.
 */
static const struct stage {
	int (*run)(struct pipeline *pipeline);
	bool always;
} stages[] = {
	{ stage_place, .always = true },    { stage_probe, .always = true },
	{ stage_plan, .always = true },	    { stage_equalise, .always = false },
	{ stage_room, .always = false },    { stage_balance, .always = false },
	{ stage_cancel, .always = true },   { stage_lfe, .always = false },
	{ stage_trim, .always = false },    { stage_resample, .always = true },
	{ stage_stereo, .always = true },   { stage_relax, .always = true },
	{ stage_eq, .always = true },	    { stage_loudness, .always = false },
	{ stage_dialogue, .always = true },
};

static int make_motion(struct motion **motion, const struct pipeline *pipeline)
{
	const struct speaker_motion_setup setup = {
		.source = &pipeline->profile->source,
		.layout = &pipeline->summary.layout,
		.anechoic = pipeline->summary.anechoic,
		.probe_s = pipeline->probe_s,
		.centre_gain =
			db_to_gain(pipeline->profile->options.dialogue_db),
	};

	return speaker_motion_create(motion, pipeline->matrix, &setup);
}

static int design_speakers(struct matrix *matrix, struct motion **motion,
			   const struct profile *profile,
			   const struct design_target *target,
			   struct loudspeakers *loudspeakers)
{
	struct pipeline pipeline __free(pipeline) = { .profile = profile,
						      .loudspeakers =
							      loudspeakers,
						      .target = target,
						      .matrix = matrix };
	int err = decide(&pipeline);

	if (!err)
		mention_unused_options(&pipeline);
	for (size_t i = 0; !err && i < ARRAY_SIZE(stages); i++)
		if (stages[i].always || !is_finished(profile))
			err = stages[i].run(&pipeline);
	if (!err && moves(&pipeline))
		err = make_motion(motion, &pipeline);
	return err ?: stereo_design_finish(&pipeline.stereo, matrix, motion);
}

/*
 * The profile as it is played; it borrows everything. Loudspeakers reach the ears
 * through a room and a pinna already, and through no headphones.
 */
static struct profile as_played(const struct profile *profile)
{
	struct profile played = *profile;

	if (!profile_has_loudspeakers(profile))
		return played;
	played.headphones = (struct eq){ 0 };
	if (played.options.room == ROOM_AUTO)
		played.options.room = ROOM_NONE;
	if (played.options.equalise == EQUALISE_AUTO)
		played.options.equalise = profile_feed_channels(profile) ?
						  EQUALISE_ON :
						  EQUALISE_OFF;
	return played;
}

/* The correction is the loudspeakers', so it follows the cancellation. */
static int cancel_feed(struct matrix *matrix, struct motion **motion,
		       const struct profile *profile,
		       const struct design_target *target,
		       struct loudspeakers *plan)
{
	struct profile bare = *profile;
	int err;

	bare.eq = (struct eq){ 0 };
	err = feed_design(matrix, target->tracked ? motion : NULL, &bare,
			  target->rate);
	if (!err)
		err = loudspeakers_plan(plan, profile, matrix,
					&(struct layout){ 0 });
	if (!err)
		err = loudspeakers_apply(plan, profile, matrix, target->report);
	if (err)
		return err;
	trim_silence(matrix);
	return profile_correct(profile, matrix);
}

static int design_loudspeakers(struct matrix *matrix, struct motion **motion,
			       const struct profile *profile,
			       const struct design_target *target)
{
	const struct profile played = as_played(profile);
	struct loudspeakers own = { 0 };
	struct loudspeakers *plan = target->report ? target->report : &own;

	if (target->tracked)
		return failure(
			ENOTSUP,
			"head tracking needs headphones; add --speakers off");
	if (profile->options.swing != SWING_OFF)
		return failure(
			ENOTSUP,
			"--swing needs headphones; add --swing off or --speakers off");
	if (profile_feed_channels(profile))
		return cancel_feed(matrix, motion, &played, target, plan);
	return design_speakers(matrix, motion, &played, target, plan);
}

int design_matrix(struct matrix *matrix, struct motion **motion,
		  const struct profile *profile,
		  const struct design_target *target)
{
	if (profile_has_loudspeakers(profile))
		return design_loudspeakers(matrix, motion, profile, target);
	if (profile_feed_channels(profile))
		return feed_design(matrix, target->tracked ? motion : NULL,
				   profile, target->rate);
	return design_speakers(matrix, motion, profile, target, NULL);
}

int design_describe(struct design_summary *summary,
		    const struct profile *profile,
		    const struct design_target *target)
{
	const struct profile played = as_played(profile);
	struct pipeline pipeline __free(pipeline) = { .profile = &played,
						      .target = target };
	int err = decide(&pipeline);

	*summary = pipeline.summary;
	return err;
}
