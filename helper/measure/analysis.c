// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "design/source/sides.h"
#include "design/source/speakers.h"
#include "measure/deconvolve.h"
#include "measure/levels.h"
#include "measure/response.h"
#include "signal/delay.h"
#include "signal/samples.h"
#include "signal/units.h"

/* Noise alone peaks some 13 dB over its RMS. */
#define FOUND_SNR_DB 20
#define GOOD_SNR_DB 35

/* The direct sound starts where either ear reaches this share of the peak. */
#define ONSET_LEVEL 0.15F
#define DIRECT_S 0.003

/* What is kept before the arrival; harmonics lie earlier, and are cut. */
#define PRE_ROLL_S 0.002
#define FADE_IN_S 0.0005
#define FADE_OUT_S 0.01

/* Sound passes the centre of a head about this far into the interaural delay. */
#define CENTRE_SHARE 0.45
#define MAX_LEAD_US 900

#define WRONG_SIDE_US 100
#define WRONG_CUP_DB 3

/* A recording that is quiet for this long at its end was not cut off. */
#define ENDING_S 0.1

/**
 * struct work - a take being worked on
 * @analysis: the result
 * @recording: at the signal's rate
 * @deconvolver: the signal's inverse
 * @offset: the frame of @recording at which the take starts
 * @ear: the responses of the turn in hand, as far as they were recorded
 * @skew_sum: over the turns so far
 * @heard: how many those are
 */
struct work {
	struct analysis *analysis;
	const struct recording *recording;
	const struct deconvolver *deconvolver;
	s64 offset;
	struct signal ear[PINNA_EARS];
	double skew_sum;
	u32 heard;
};

static u32 frames_in(const struct analysis *analysis, double seconds)
{
	return (u32)lround(seconds * analysis->rate);
}

/* Who plays in a turn; by value, so that it can stand in an argument list. */
struct player_name {
	char text[16];
};

static struct player_name player_name(const struct recording_plan *plan,
				      u32 turn)
{
	struct player_name name = { "" };
	u8 slot = plan->slot[turn];

	if (plan->seating)
		text_append(name.text, sizeof(name.text), "the %s cup",
			    slot == PINNA_SLOT_FL ? "left" : "right");
	else
		text_append(name.text, sizeof(name.text), "%s",
			    slot_name(slot).text);
	return name;
}

static u32 nearer_ear(const struct signal *ear)
{
	return peak_of(ear[1].data, ear[1].frames) >
	       peak_of(ear[0].data, ear[0].frames);
}

/* Compares the ears on the direct sound, which no reflection has reached yet. */
static void compare_ears(struct analysis_turn *figures,
			 const struct analysis *analysis,
			 const struct signal *ear, u32 onset)
{
	u32 first = onset - frames_in(analysis, PRE_ROLL_S);
	u32 frames = frames_in(analysis, PRE_ROLL_S + DIRECT_S);
	const float *left = ear[0].data + first, *right = ear[1].data + first;

	figures->level_difference_db =
		power_to_db(energy_of(left, frames) / energy_of(right, frames));
	if (!analysis->plan.seating)
		figures->lead_us =
			1e6 / analysis->rate *
			delay_between(right, left,
				      (u32[]){ onset_of(right, frames),
					       onset_of(left, frames) },
				      frames, analysis->rate);
}

/* Both ears are cut at one frame, which keeps the delay between them. */
static void keep_turn(struct analysis *analysis, u32 turn,
		      const struct signal *ear, u32 onset)
{
	struct analysis_turn *figures = &analysis->turn[turn];
	double lead_s = fmin(fabs(figures->lead_us), MAX_LEAD_US) / 1e6;
	u32 first =
		onset - frames_in(analysis, PRE_ROLL_S - CENTRE_SHARE * lead_s);
	u32 fade = frames_in(analysis, FADE_OUT_S);

	for (u32 i = 0; i < PINNA_EARS; i++) {
		float *response = analysis_response(analysis, turn, i);
		u32 end = min_t(u32, response_end(&ear[i], onset) + 2 * fade,
				ear[i].frames);
		u32 frames = min_t(u32, end - first, analysis->taps);

		memcpy(response, ear[i].data + first, frames * sizeof(float));
		fade_in(response, frames_in(analysis, FADE_IN_S));
		fade_out(response + frames - fade, fade);
		figures->frames = max_t(u32, figures->frames, frames);
	}
}

static int judge_turn(struct work *work, u32 turn, s64 start, u32 *onset)
{
	struct analysis *analysis = work->analysis;
	struct player_name name = player_name(&analysis->plan, turn);
	u32 margin = frames_in(analysis, FADE_OUT_S);
	u32 nearer = nearer_ear(work->ear);
	double snr_db;
	bool found;

	*onset = onset_of_pair(work->ear[0].data, work->ear[1].data,
			       work->ear[0].frames, ONSET_LEVEL);
	snr_db = response_snr_db(&work->ear[nearer]);
	found = snr_db >= FOUND_SNR_DB && *onset >= margin &&
		*onset + 2 * margin < work->ear[0].frames &&
		response_is_compact(&work->ear[nearer], *onset);
	/* What a cup leaks to the other ear is not used. */
	if (!analysis->plan.seating)
		snr_db = fmin(snr_db, response_snr_db(&work->ear[!nearer]));
	analysis->turn[turn].snr_db = snr_db;
	analysis->snr_db = fmin(analysis->snr_db, snr_db);
	if (found && snr_db >= GOOD_SNR_DB)
		return 0;
	if (found)
		return analysis_failure(
			analysis, VERDICT_NOISY,
			"is too noisy, with %s only %.0f dB over the noise in one ear; check both microphones, and play louder, longer or with more repeats",
			name.text, snr_db);
	if (recording_has_sound(
		    work->recording, start,
		    (s64)excitation_sound_frames(work->deconvolver->signal)))
		return analysis_failure(
			analysis, VERDICT_WRONG_SIGNAL,
			"holds the wrong sweep or signal for %s; give the one that was played with --sweep, or record it again",
			name.text);
	return analysis_failure(
		analysis, VERDICT_SILENT,
		"is silent but for noise where %s should play; check that it plays, and raise the volume",
		name.text);
}

static int analyse_turn(struct work *work, u32 turn)
{
	const struct deconvolver *deconvolver = work->deconvolver;
	const struct excitation *signal = deconvolver->signal;
	struct analysis *analysis = work->analysis;
	s64 start = work->offset + (s64)excitation_turn_start(signal, turn);
	s64 tail = work->recording->frames - start -
		   (s64)excitation_sound_frames(signal);
	double skew;
	u32 onset;
	int err = deconvolve_turn(deconvolver, work->recording, start,
				  work->ear[0].data, &skew);

	for (u32 i = 0; i < PINNA_EARS; i++) {
		work->ear[i].frames = deconvolver->window;
		if (tail > deconvolver->before &&
		    tail < deconvolver->window - deconvolver->before)
			work->ear[i].frames = deconvolver->before + tail;
	}
	if (!err)
		err = judge_turn(work, turn, start, &onset);
	if (err)
		return err;
	if (fabs(skew) >= DECONVOLVE_MAX_SKEW)
		return analysis_failure(
			analysis, VERDICT_NOISY,
			"has repeats that are out of step, as after a dropout; record it again");
	if (!work->heard)
		analysis->latency_ms =
			1e3 / analysis->rate *
			(double)(work->offset + onset - deconvolver->before);
	work->skew_sum += skew;
	analysis->skew_ppm = 1e6 * work->skew_sum / ++work->heard;
	compare_ears(&analysis->turn[turn], analysis, work->ear, onset);
	keep_turn(analysis, turn, work->ear, onset);
	return 0;
}

static int check_sides(struct analysis *analysis)
{
	const struct recording_plan *plan = &analysis->plan;

	for (u32 turn = 0; turn < plan->turns; turn++) {
		const struct analysis_turn *figures = &analysis->turn[turn];
		int side;

		if (plan->slot[turn] == PLAN_SKIP)
			continue;
		side = sides_of_slot(plan->slot[turn]);
		if (plan->seating ? side * figures->level_difference_db <
					    -WRONG_CUP_DB :
				    side * figures->lead_us < -WRONG_SIDE_US)
			return analysis_failure(
				analysis, VERDICT_SWAPPED,
				"has left and right swapped, for %s is heard on the %s; exchange the microphones, or check %s",
				player_name(plan, turn).text,
				side > 0 ? "right" : "left",
				plan->seating ?
					"how the headphones are worn" :
					"the speakers' wiring and which way you face");
	}
	return 0;
}

/* Packs the responses down to the length of the longest. */
static void shorten(struct analysis *analysis)
{
	u32 taps = 0;

	for (u32 turn = 0; turn < analysis->plan.turns; turn++)
		taps = max_t(u32, taps, analysis->turn[turn].frames);
	for (size_t i = 0; i < (size_t)analysis->plan.turns * PINNA_EARS; i++)
		memmove(analysis->samples + i * taps,
			analysis->samples + i * analysis->taps,
			taps * sizeof(float));
	analysis->taps = taps;
}

static int fail_short(struct analysis *analysis,
		      const struct recording *recording,
		      const struct excitation *signal)
{
	return analysis_failure(
		analysis, VERDICT_SHORT,
		"is too short, and its %.1f s miss a part of the %.1f s played; record from before the first sound until after the last",
		(double)recording->frames / recording->rate,
		(double)excitation_turn_start(signal, analysis->plan.turns) /
			signal->spec.rate);
}

/* A whole recording of a shorter sweep does not fit either. */
static int explain_misfit(struct work *work)
{
	const struct recording *recording = work->recording;
	struct analysis *analysis = work->analysis;
	s64 ending = frames_in(analysis, ENDING_S);

	if (analysis->plan.slot[0] != PLAN_SKIP &&
	    !recording_has_sound(recording, 0, ending) &&
	    !recording_has_sound(recording, recording->frames - ending,
				 ending)) {
		int err = analyse_turn(work, 0);

		if (analysis->verdict == VERDICT_WRONG_SIGNAL)
			return err;
	}
	return fail_short(analysis, recording, work->deconvolver->signal);
}

static int analyse_turns(struct analysis *analysis,
			 const struct recording *recording,
			 const struct deconvolver *deconvolver)
{
	struct work work = { .analysis = analysis,
			     .recording = recording,
			     .deconvolver = deconvolver };
	size_t window = deconvolver->window;
	float *pair __free(free) = alloc_array(float, PINNA_EARS *window);
	bool whole;
	int err;

	analysis->taps = min_t(u32, window, PINNA_MAX_TAPS / 2);
	analysis->samples =
		alloc_array(float, (size_t)analysis->plan.turns *PINNA_EARS *
					   analysis->taps);
	if (!pair || !analysis->samples)
		return -ENOMEM;
	for (u32 i = 0; i < PINNA_EARS; i++)
		work.ear[i] = (struct signal){ pair + i * window, window,
					       analysis->rate };
	err = deconvolve_locate(deconvolver, recording, &analysis->plan,
				&work.offset, &whole);
	if (!err && !whole)
		return explain_misfit(&work);
	for (u32 turn = 0; !err && turn < analysis->plan.turns; turn++)
		if (analysis->plan.slot[turn] != PLAN_SKIP)
			err = analyse_turn(&work, turn);
	if (err)
		return err;
	shorten(analysis);
	return check_sides(analysis);
}

/* A copy at the signal's rate, without the recorder's DC offset. */
static int prepare(struct recording *copy, const struct recording *recording,
		   u32 rate)
{
	u64 frames = resample_length(recording->frames, recording->rate, rate);

	if (frames > RECORDING_MAX_FRAMES)
		return failure(
			EFBIG,
			"is longer than the limit of %u s; cut it, or use fewer repeats",
			RECORDING_MAX_FRAMES / rate);
	*copy = (struct recording){ rate, (u32)frames,
				    alloc_array(float, PINNA_EARS *frames) };
	if (!copy->samples)
		return -ENOMEM;
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		struct signal in = { recording_ear(recording, ear),
				     recording->frames, recording->rate };
		struct signal out = { recording_ear(copy, ear), frames, rate };
		double sum = 0;
		int err = 0;

		if (in.rate == rate)
			memcpy(out.data, in.data, frames * sizeof(float));
		else
			err = resample_signal(&out, &in);
		if (err)
			return err;
		for (u32 i = 0; i < frames; i++)
			sum += out.data[i];
		for (u32 i = 0; i < frames; i++)
			out.data[i] -= (float)(sum / (double)frames);
	}
	return 0;
}

int recording_analyse(struct analysis *analysis,
		      const struct recording *recording,
		      const struct excitation *signal,
		      const struct recording_plan *plan)
{
	struct deconvolver deconvolver __free(deconvolver) = { 0 };
	struct recording even __free(recording) = { 0 };
	int err;

	*analysis = (struct analysis){ .plan = *plan,
				       .rate = signal->spec.rate,
				       .snr_db = INFINITY,
				       .skew_ppm = NAN };
	if (recording->frames < EXCITATION_MIN_SECONDS * recording->rate ||
	    excitation_turn_start(signal, 1) > RECORDING_MAX_FRAMES)
		return fail_short(analysis, recording, signal);
	err = recording_check_levels(analysis, recording, signal);
	if (!err)
		err = prepare(&even, recording, analysis->rate);
	if (!err)
		err = deconvolver_init(&deconvolver, signal);
	return err ? err : analyse_turns(analysis, &even, &deconvolver);
}
