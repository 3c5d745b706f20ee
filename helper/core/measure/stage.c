// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "core/front_end.h"
#include "core/measure/folder.h"
#include "core/measure/stage.h"
#include "io/session/session.h"

/* Of a take, when nobody is asked. */
#define UNATTENDED_TRIES 2
#define CLIP_RETREAT_DB 6

#define DEGREES_PER_HOUR 30

static void instruct(const struct step *step)
{
	int facing = step->facing_deg;
	long hour = (lrint((double)-facing / DEGREES_PER_HOUR) + 11) % 12 + 1;

	if (step->plan.seating > 1)
		say("Lift the headphones off and put them on again, without moving the microphones.");
	else if (step->plan.seating)
		say("Put the headphones on, over the microphones.");
	else if (!facing)
		say("With the headphones off, face the front.");
	else
		say("With the headphones off, turn on the spot to face %d degrees %s of the front (%s%ld o'clock).",
		    abs(facing), facing > 0 ? "left" : "right",
		    facing % DEGREES_PER_HOUR ? "about " : "", hour);
}

static int get_ready(const struct sitting *sitting, const struct step *step)
{
	int key = 0;

	instruct(step);
	if (!sitting->args->yes)
		key = front_end->choose("Enter: start, q: quit", "s");
	if (key < 0)
		return key;
	if (sitting->args->pause_s)
		say("The sound starts in %u s. Keep still and quiet.",
		    sitting->args->pause_s);
	return pause_or_stop(sitting->args->pause_s);
}

/* Returns 0 if what failed with @err is to be tried again, or else an error. */
static int offer_retry(const struct sitting *sitting, int err, bool tries_left)
{
	bool curable = err == -EBADMSG || err == -EPIPE;

	if (!curable || (sitting->args->yes && !tries_left))
		return err;
	say("  No good: %s", failure_message());
	return 0;
}

static int check_level(const struct sitting *sitting, struct stage *stage)
{
	/* The first step has a speaker to one side, which shows swapped microphones. */
	const struct step *step = &stage->step[0];
	int err;

	say("\nLevel check. It starts very quietly; Ctrl-C stops it.");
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
	say("The level is %.0f dB. Leave every volume and gain as it is.",
	    sitting->rig->level_db);
	return 0;
}

static void show_quality(const struct analysis *analysis)
{
	for (u32 i = 0; i < analysis->plan.turns; i++) {
		const struct analysis_turn *turn = &analysis->turn[i];

		if (analysis->plan.seating)
			say("  %-5s cup: %.0f dB over the noise",
			    i ? "right" : "left", turn->snr_db);
		else if (!lround(turn->lead_us))
			say("  %s: %.0f dB over the noise; neither ear leads",
			    slot_name(analysis->plan.slot[i]).text,
			    turn->snr_db);
		else
			say("  %s: %.0f dB over the noise; the %s ear leads by %.0f us",
			    slot_name(analysis->plan.slot[i]).text,
			    turn->snr_db, turn->lead_us < 0 ? "right" : "left",
			    fabs(turn->lead_us));
	}
	say("  Good: peak %.0f dB, latency %.0f ms", analysis->peak_db,
	    analysis->latency_ms);
}

static int record_step(const struct sitting *sitting, struct step *step,
		       bool *clipped)
{
	struct recording recording __free(recording) = { 0 };
	struct analysis analysis __free(analysis) = { 0 };
	int err = rig_take(sitting->rig, &analysis, &recording, step,
			   sitting->signal);

	*clipped = analysis.verdict == VERDICT_CLIPPED;
	if (err)
		return failure_in(session_take_name(&step->plan).text, err);
	err = measure_folder_save(sitting->folder, step, &recording,
				  sitting->rig->level_db);
	if (!err)
		show_quality(&analysis);
	return err;
}

static int offer_again(const struct sitting *sitting, struct step *step)
{
	int key = 0;

	if (!sitting->args->yes)
		key = front_end->choose("Enter: keep it, a: again, q: quit",
					"ka");
	if (key == 'a')
		step->done = false;
	return min_t(int, key, 0);
}

/* Speakers played at different levels would be out of balance; seatings are not. */
static void hold_to_level(struct stage *stage, double level_db)
{
	const struct step *next = stage_next(stage);

	if (!stage->step[0].plan.seating)
		stage_keep_level(stage, level_db);
	if (stage_next(stage) != next)
		say("The level has changed, so the earlier takes are made again.");
}

static void retreat(struct rig *rig)
{
	if (rig->level_db - CLIP_RETREAT_DB < RIG_START_DB)
		return;
	rig->level_db -= CLIP_RETREAT_DB;
	say("  The level is now %.0f dB, which may be cure enough.",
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
		say("\nTake %td of %u: %s", step - stage->step + 1,
		    stage->count, session_take_name(&step->plan).text);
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
