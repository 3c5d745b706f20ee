// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "cli/measure_folder.h"
#include "cli/measure_stage.h"
#include "cli/prompt.h"
#include "io/session.h"

/* Of a take, when nobody is asked. */
#define UNATTENDED_TRIES 2
#define CLIP_RETREAT_DB 6

static int get_ready(const struct sitting *sitting, const struct step *step)
{
	int key = 0;

	step_instruct(step);
	if (!sitting->args->yes)
		key = prompt_choose("Enter: start, q: quit", "s");
	if (key < 0)
		return key;
	if (sitting->args->pause_s)
		prompt_say("The sound starts in %u s. Keep still and quiet.",
			   sitting->args->pause_s);
	return prompt_pause(sitting->args->pause_s);
}

/* Returns 0 if what failed with @err is to be tried again, or else an error. */
static int offer_retry(const struct sitting *sitting, int err, bool tries_left)
{
	bool curable = err == -EBADMSG || err == -EPIPE;

	if (!curable || (sitting->args->yes && !tries_left))
		return err;
	prompt_say("  No good: %s", error_message());
	return 0;
}

static int check_level(const struct sitting *sitting, struct stage *stage)
{
	/* The first step has a speaker to one side, which shows swapped microphones. */
	const struct step *step = &stage->step[0];
	int err;

	prompt_say("\nLevel check. It starts very quietly; Ctrl-C stops it.");
	for (;;) {
		err = get_ready(sitting, step);
		if (!err)
			err = rig_find_level(sitting->rig, step,
					     &sitting->signal->spec,
					     stage_level(stage));
		if (!err)
			break;
		err = offer_retry(sitting, failure_in("level check", err),
				  false);
		if (err)
			return err;
	}
	prompt_say(
		"The level is %.0f dB. Leave every volume and gain as it is.",
		sitting->rig->level_db);
	return 0;
}

static void show_quality(const struct take *take)
{
	for (u32 i = 0; i < take->plan.turns; i++) {
		const struct take_turn *turn = &take->turn[i];

		if (take->plan.seating)
			prompt_say("  %-5s cup: %.0f dB over the noise",
				   i ? "right" : "left", turn->snr_db);
		else if (!lround(turn->lead_us))
			prompt_say(
				"  %s: %.0f dB over the noise; neither ear leads",
				slot_name(take->plan.slot[i]).text,
				turn->snr_db);
		else
			prompt_say(
				"  %s: %.0f dB over the noise; the %s ear leads by %.0f us",
				slot_name(take->plan.slot[i]).text,
				turn->snr_db,
				turn->lead_us < 0 ? "right" : "left",
				fabs(turn->lead_us));
	}
	prompt_say("  Good: peak %.0f dB, latency %.0f ms", take->peak_db,
		   take->latency_ms);
}

static int record_step(const struct sitting *sitting, struct step *step,
		       bool *clipped)
{
	struct recording recording __free(recording) = { 0 };
	struct take take __free(take) = { 0 };
	int err = rig_take(sitting->rig, &take, &recording, step,
			   sitting->signal);

	*clipped = take.verdict == TAKE_CLIPPED;
	if (err)
		return failure_in(session_take_name(&step->take).text, err);
	err = measure_folder_save(sitting->folder, step, &recording,
				  sitting->rig->level_db);
	if (!err)
		show_quality(&take);
	return err;
}

static int offer_again(const struct sitting *sitting, struct step *step)
{
	int key = 0;

	if (!sitting->args->yes)
		key = prompt_choose("Enter: keep it, a: again, q: quit", "ka");
	if (key == 'a')
		step->done = false;
	return min_t(int, key, 0);
}

/* Speakers played at different levels would be out of balance; seatings are not. */
static void hold_to_level(struct stage *stage, double level_db)
{
	const struct step *next = stage_next(stage);

	if (!stage->step[0].take.seating)
		stage_keep_level(stage, level_db);
	if (stage_next(stage) != next)
		prompt_say(
			"The level has changed, so the earlier takes are made again.");
}

static void retreat(struct rig *rig)
{
	if (rig->level_db - CLIP_RETREAT_DB < RIG_START_DB)
		return;
	rig->level_db -= CLIP_RETREAT_DB;
	prompt_say("  The level is now %.0f dB, which may be cure enough.",
		   rig->level_db);
}

int measure_stage(const struct sitting *sitting, struct stage *stage)
{
	int err = check_level(sitting, stage);
	u32 failures = 0;

	while (!err && stage_next(stage)) {
		bool clipped = false;
		struct step *step;

		hold_to_level(stage, sitting->rig->level_db);
		step = stage_next(stage);
		prompt_say("\nTake %td of %u: %s", step - stage->step + 1,
			   stage->count, session_take_name(&step->take).text);
		err = get_ready(sitting, step);
		if (!err)
			err = record_step(sitting, step, &clipped);
		failures = err ? failures + 1 : 0;
		err = err ? offer_retry(sitting, err,
					failures < UNATTENDED_TRIES) :
			    offer_again(sitting, step);
		if (!err && clipped)
			retreat(sitting->rig);
	}
	return err;
}
