// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/feed.h"
#include "design/feed_motion.h"
#include "design/feed_tone.h"
#include "design/relax.h"
#include "design/survey.h"
#include "design/units.h"

static void mention_unused_options(const struct profile *profile)
{
	const struct design_options *options = &profile->options;
	const struct {
		const char *name;
		bool set;
	} unused[] = {
		{ "room", options->room > ROOM_NONE },
		{ "angles", *options->angles },
		{ "dialogue", options->dialogue_db != 0 },
		{ "echoes", options->echoes },
		{ "swing", options->swing != SWING_OFF },
	};

	for (size_t i = 0; i < ARRAY_SIZE(unused); i++)
		if (unused[i].set)
			notice("--%s is left out, since a feed has no virtual speakers",
			       unused[i].name);
	if (design_options_given(options,
				 option_find(design_option_table, "lfe")))
		notice("--lfe is left out, since a feed has no such channel");
	if (!survey_is_anechoic(&profile->source))
		notice("the source's room is left out, since a feed takes only its direct sound");
}

static void mention_level(const struct feed_solver *solver)
{
	if (solver->array && solver->scale < 1)
		notice("the array's responses are %.0f dB under the head's, which would take too much gain; the feed keeps its own level",
		       -gain_to_db(solver->scale));
}

/* What follows the fit, alike for all channels; stays zeroed if nothing does. */
static int make_correction(struct matrix *correction,
			   const struct profile *profile, u32 rate)
{
	int err;

	if (!profile->options.soft_hz && !profile->headphones.count &&
	    !profile->eq.count)
		return 0;
	err = matrix_impulse(correction, rate);
	if (!err)
		err = relax_soften(correction, profile->options.soft_hz);
	return err ? err : profile_correct(profile, correction);
}

int feed_design(struct matrix *matrix, struct motion **motion,
		const struct profile *profile,
		const struct design_target *target)
{
	struct feed_solver *solver __free(solver) = NULL;
	struct matrix correction __free(matrix) = { 0 };
	int err = solver_create(&solver, profile, target->rate);

	if (!err)
		err = make_correction(&correction, profile, target->rate);
	if (!err)
		err = feed_make(matrix, solver, &correction,
				(struct pose){ 0 });
	if (!err)
		err = feed_tone_check(solver, profile);
	if (err)
		return err;
	mention_unused_options(profile);
	mention_level(solver);
	return target->tracked ? feed_motion_create(motion, &solver,
						    &correction, matrix) :
				 0;
}
