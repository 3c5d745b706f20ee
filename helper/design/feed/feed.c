// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/feed/feed.h"
#include "design/feed/motion.h"
#include "design/feed/tone.h"
#include "design/source/survey.h"
#include "signal/units.h"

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

int feed_design(struct matrix *matrix, struct motion **motion,
		const struct profile *profile, u32 rate)
{
	struct fitter fitter __free(fitter) = { 0 };
	int err = fitter_init(&fitter, profile, rate);

	if (!err)
		err = fitter_make(&fitter, matrix, (struct pose){ 0 });
	if (!err)
		err = feed_tone_check(fitter.solver, profile);
	if (err)
		return err;
	mention_unused_options(profile);
	mention_level(fitter.solver);
	return motion ? feed_motion_create(motion, &fitter, matrix) : 0;
}
