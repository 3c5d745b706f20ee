// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "core/front_end.h"
#include "core/quiz/booth.h"
#include "core/running.h"
#include "core/upload.h"
#include "quiz/sound.h"

#define FILTER_NAME "quiz"

int booth_prepare(struct booth *booth, u32 *rate)
{
	struct design *before = &booth->before;
	struct design_target target;
	struct design_options none;
	struct pinna_status status;
	int err = running_lock(&booth->card) ?:
					       card_status(&booth->card, &status);

	if (err)
		return err;
	design_options_init(&none);
	target = design_target_of(&status);
	*rate = status.rate;
	booth->was_loaded = status.flags & PINNA_STATUS_LOADED;
	output_mode_read(&before->mode, &booth->card, NULL);
	err = running_read(before, &booth->card, &none) ?:
		      design_finish(before, &none, &target);
	running_unlock(&booth->card);
	if (!err &&
	    (before->plain || profile_has_loudspeakers(&before->profile)))
		return failure(
			ENOTSUP,
			"%s: plays plain stereo or to loudspeakers, and the quiz needs headphones; plug them in, or run pinna on",
			booth->card.device);
	return err;
}

/* As a set of speakers it is matched in loudness, so other programs stay as loud as they were. */
static int make_straight(struct profile *profile)
{
	struct source *source = &profile->source;
	int err = source_alloc(
		source,
		&(struct source_shape){ SOURCE_SPEAKERS, PINNA_DEFAULT_RATE,
					PINNA_EARS, PINNA_EARS, 1 });

	design_options_init(&profile->options);
	for (u32 ear = 0; !err && ear < PINNA_EARS; ear++) {
		source->slot[ear] = PINNA_SLOT_FL + ear;
		source->position[ear].azimuth_deg = ear ? -30 : 30;
		*source_response(source, ear, ear) = 1;
	}
	return err   ?:
		       design_options_set(&profile->options,
					  option_find(design_option_table,
						      "equalise"),
					  "off");
}

/* Loading is a detail of the quiz, so it is not announced. */
static int load_quietly(const struct card *card, const struct design *design)
{
	void (*voice)(const char *line) = front_end->say;
	int err;

	front_end->say = NULL;
	err = upload_and_keep(card, design, design->matrix.rate, false);
	front_end->say = voice;
	return err;
}

int booth_enter(struct booth *booth)
{
	struct design design __free(design) = { .name = FILTER_NAME };
	u32 rate = booth->before.matrix.rate;
	struct design_options none;
	struct pinna_status status;
	int err = make_straight(&design.profile);

	design_options_init(&none);
	output_mode_read(&design.mode, &booth->card, NULL);
	/* A correction of the profile's own is only borrowed. */
	design.profile.eq = booth->before.profile.eq;
	err = err ?:
		      playback_open(&booth->playback, &booth->card, rate, PLAYBACK_STEREO) ?:
		      design_finish(&design, &none, &(struct design_target){ .rate = rate }) ?:
		      load_quietly(&booth->card, &design) ?:
		      card_status(&booth->card, &status);
	design.profile.eq = (struct eq){ 0 };
	if (!err)
		booth->loads = status.loads;
	return err;
}

int booth_play(struct booth *booth, const struct matrix *response)
{
	struct matrix sound __free(matrix) = { 0 };
	struct pinna_status status;
	int err = card_status(&booth->card, &status);

	if (!err && status.loads != booth->loads)
		return failure(
			ECANCELED,
			"%s: its output or its filter has changed; start the quiz again",
			booth->card.device);
	return err							   ?:
		       matrix_copy_start(&sound, response, response->taps) ?:
		       sound_make_bursts(&sound)			   ?:
		       playback_play_pair(&booth->playback, sound.data,
					  sound.taps);
}

/* A change of output loads the quiz's filter anew, and the old one must then suit that output. */
int booth_leave(struct booth *booth)
{
	struct design again __free(design) = { .name = booth->before.name };
	struct design_target target;
	struct design_options none;
	struct pinna_status status;
	int err;

	if (!booth->loads)
		return 0;
	booth->loads = 0;
	err = card_status(&booth->card, &status);
	if (err || strcmp(status.name, FILTER_NAME) != 0)
		return err;
	if (!booth->was_loaded)
		return card_unload(&booth->card);
	design_options_init(&none);
	target = design_target_of(&status);
	again.profile = booth->before.profile;
	booth->before.profile = (struct profile){ 0 };
	output_mode_read(&again.mode, &booth->card, NULL);
	again.mode.own_profile = booth->before.mode.own_profile &&
				 again.mode.entry.number ==
					 booth->before.mode.entry.number;
	return design_finish(&again, &none, &target) ?:
		       load_quietly(&booth->card, &again);
}

void booth_release(struct booth *booth)
{
	cleanup_playback(&booth->playback);
	design_release(&booth->before);
	cleanup_card(&booth->card);
}
