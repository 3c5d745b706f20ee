// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/angles.h"
#include "design/design.h"
#include "design/dialogue.h"
#include "design/feed.h"
#include "design/lfe.h"
#include "design/loudness.h"
#include "design/moving.h"
#include "design/place.h"
#include "design/relax.h"
#include "design/resample.h"
#include "design/room.h"
#include "design/survey.h"
#include "design/tone.h"
#include "design/trim.h"
#include "design/units.h"

/**
 * struct design - what a stage may read, and the matrix that it works on
 * @profile: the source and the options
 * @target: what it is for
 * @summary: what has been decided
 * @diffuse: the source's response to a diffuse field, if a stage needs it
 * @matrix: the filter so far
 * @probe_s: where its probe began, if its speakers are to move
 * @loudspeakers: the plan for them, or NULL for headphones
 */
struct design {
	const struct profile *profile;
	const struct design_target *target;
	struct design_summary summary;
	struct spectrum diffuse;
	struct matrix *matrix;
	double probe_s;
	struct loudspeakers *loudspeakers;
};

DEFINE_FREE(design, struct design, spectrum_release(&_T.diffuse))

/* The source's own speakers, if it has any and none are asked for. */
static bool keeps_own_speakers(const struct profile *profile)
{
	return profile->options.layout == LAYOUT_AUTO &&
	       profile->source.shape.kind != SOURCE_HEAD;
}

static void decide_layout(struct design *design)
{
	const struct design_options *options = &design->profile->options;
	const struct source *source = &design->profile->source;
	enum layout_id id = options->layout;

	if (profile_feed_channels(design->profile))
		return;
	if (keeps_own_speakers(design->profile))
		id = layout_for_slots(source->slot, source->shape.count);
	design->summary.layout =
		*layout_get(id == LAYOUT_AUTO ? design->target->layout : id);
	if (source->shape.kind == SOURCE_HEAD)
		angles_apply(&design->summary.layout, options->angles);
}

static bool decide_equalised(const struct design *design)
{
	const struct profile *profile = design->profile;

	if (profile->options.equalise != EQUALISE_AUTO)
		return profile->options.equalise == EQUALISE_ON;
	/* Whoever made a set of speakers has usually voiced it too. */
	return design->summary.anechoic &&
	       (profile->source.shape.kind == SOURCE_HEAD ||
		survey_is_unequalised(&design->diffuse));
}

static enum room_id decide_room(const struct design *design)
{
	const struct profile *profile = design->profile;

	if (!design->summary.anechoic)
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

static int decide(struct design *design)
{
	const struct source *source = &design->profile->source;
	int err;

	decide_layout(design);
	design->summary.anechoic = survey_is_anechoic(source);
	design->summary.room = ROOM_NONE;
	if (profile_feed_channels(design->profile))
		design->summary.equalised = feed_is_equalised(design->profile);
	if (is_finished(design->profile))
		return 0;
	err = survey_diffuse_field(&design->diffuse, source);
	if (err)
		return err;
	design->summary.equalised = decide_equalised(design);
	design->summary.room = decide_room(design);
	return 0;
}

static void mention_unused_options(const struct design *design)
{
	const struct profile *profile = design->profile;

	if (profile->options.room > ROOM_NONE &&
	    design->summary.room == ROOM_NONE)
		notice("--room is left out, since %s",
		       is_finished(profile) ?
			       "the responses are played as they are" :
			       "the source has a room of its own");
	if (*profile->options.angles &&
	    profile->source.shape.kind != SOURCE_HEAD)
		notice("--angles is left out, since the source's speakers stand where they were measured");
}

static int stage_place(struct design *design)
{
	return place_speakers(design->matrix, &design->profile->source,
			      keeps_own_speakers(design->profile) ?
				      NULL :
				      &design->summary.layout);
}

static bool moves(const struct design *design)
{
	return design->target->tracked ||
	       design->profile->options.swing != SWING_OFF;
}

static int stage_probe(struct design *design)
{
	int err;

	if (!moves(design))
		return 0;
	err = moving_check_source(&design->profile->source,
				  design->target->tracked ? "head tracking" :
							    "--swing");
	return err ? err :
		     moving_add_probe(design->matrix, design->target->rate,
				      &design->probe_s);
}

static int equalise(const struct design *design, struct matrix *matrix)
{
	return tone_equalise(matrix, &design->diffuse,
			     profile_keeps_ear_gain(design->profile));
}

static int stage_plan(struct design *design)
{
	if (!design->loudspeakers)
		return 0;
	return loudspeakers_plan(design->loudspeakers, design->profile,
				 design->matrix, &design->summary.layout);
}

static int stage_cancel(struct design *design)
{
	if (!design->loudspeakers)
		return 0;
	return loudspeakers_apply(design->loudspeakers, design->profile,
				  design->matrix, design->target->report);
}

static int stage_equalise(struct design *design)
{
	int err;

	if (!design->summary.equalised)
		return 0;
	err = equalise(design, design->matrix);
	if (err || !design->summary.anechoic)
		return err;
	return tone_restore_bass(design->matrix,
				 survey_bass_limit_hz(&design->diffuse));
}

static int stage_room(struct design *design)
{
	struct matrix echo __free(matrix) = { 0 };
	const struct room_scene scene = {
		.room = design->summary.room,
		.source = &design->profile->source,
		.diffuse = &design->diffuse,
		.layout = &design->summary.layout,
		.direct = design->matrix,
	};
	int err;

	if (scene.room == ROOM_NONE)
		return 0;
	err = room_make(&echo, &scene);
	if (!err && design->summary.equalised)
		err = equalise(design, &echo);
	return err ? err : matrix_add(design->matrix, &echo);
}

static int stage_balance(struct design *design)
{
	if (design->profile->options.equalise == EQUALISE_OFF ||
	    profile_keeps_ear_gain(design->profile))
		return 0;
	return design->summary.equalised ? tone_balance(design->matrix) :
					   tone_temper(design->matrix);
}

static int stage_lfe(struct design *design)
{
	return lfe_shape(design->matrix, design->profile->options.lfe_db);
}

static int stage_trim(struct design *design)
{
	trim_silence(design->matrix);
	return 0;
}

static int stage_resample(struct design *design)
{
	int err = resample_matrix(design->matrix, design->target->rate);

	if (!err)
		matrix_trim_padding(design->matrix);
	return err;
}

static int stage_relax(struct design *design)
{
	int err = relax_add_echoes(design->matrix,
				   design->profile->options.echoes);

	return err ? err :
		     relax_soften(design->matrix,
				  design->profile->options.soft_hz);
}

static int stage_eq(struct design *design)
{
	return profile_correct(design->profile, design->matrix);
}

static int stage_loudness(struct design *design)
{
	return loudness_match(design->matrix);
}

static int stage_dialogue(struct design *design)
{
	return dialogue_shape(design->matrix,
			      design->profile->options.dialogue_db);
}

/*
 * All that can be is done at the source's rate, so that a filter is the same at
 * every other. A finished filter takes only the stages marked @always.
 */
static const struct stage {
	int (*run)(struct design *design);
	bool always;
} stages[] = {
	{ stage_place, .always = true },
	{ stage_probe, .always = true },
	{ stage_plan, .always = true },
	{ stage_equalise, .always = false },
	{ stage_room, .always = false },
	{ stage_balance, .always = false },
	{ stage_cancel, .always = true },
	{ stage_lfe, .always = false },
	{ stage_trim, .always = false },
	{ stage_resample, .always = true },
	{ stage_relax, .always = true },
	{ stage_eq, .always = true },
	{ stage_loudness, .always = false },
	{ stage_dialogue, .always = true },
};

static int make_motion(struct motion **motion, const struct design *design)
{
	const struct moving_setup setup = {
		.source = &design->profile->source,
		.layout = &design->summary.layout,
		.anechoic = design->summary.anechoic,
		.probe_s = design->probe_s,
		.centre_gain = db_to_gain(design->profile->options.dialogue_db),
	};

	return moving_create(motion, design->matrix, &setup);
}

static int design_speakers(struct matrix *matrix, struct motion **motion,
			   const struct profile *profile,
			   const struct design_target *target,
			   struct loudspeakers *loudspeakers)
{
	struct design design __free(design) = { .profile = profile,
						.loudspeakers = loudspeakers,
						.target = target,
						.matrix = matrix };
	int err = decide(&design);

	if (!err)
		mention_unused_options(&design);
	for (size_t i = 0; !err && i < ARRAY_SIZE(stages); i++)
		if (stages[i].always || !is_finished(profile))
			err = stages[i].run(&design);
	return err || !moves(&design) ? err : make_motion(motion, &design);
}

/*
 * The profile as it is played; it borrows everything. Loudspeakers reach the ears
 * through a room and a pinna already, and through no headphones.
 */
static struct profile as_played(const struct profile *profile)
{
	struct profile played = *profile;

	if (!stand_is_used(profile))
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
	err = feed_design(matrix, motion, &bare, target);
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
	if (stand_is_used(profile))
		return design_loudspeakers(matrix, motion, profile, target);
	if (profile_feed_channels(profile))
		return feed_design(matrix, motion, profile, target);
	return design_speakers(matrix, motion, profile, target, NULL);
}

int design_describe(struct design_summary *summary,
		    const struct profile *profile,
		    const struct design_target *target)
{
	const struct profile played = as_played(profile);
	struct design design __free(design) = { .profile = &played,
						.target = target };
	int err = decide(&design);

	*summary = design.summary;
	return err;
}
