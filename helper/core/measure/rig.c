// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "card/duplex.h"
#include "core/front_end.h"
#include "core/measure/rig.h"
#include "measure/analysis.h"
#include "signal/units.h"

/* The recording runs on for this long, for the latency of both devices. */
#define LATENCY_S 0.5
#define XRUN_TRIES 4

#define PROBE_S 0.5
#define MAX_RISE_DB 10

/* Unheard at this level, the microphones are at fault, and louder is only louder. */
#define MAX_UNHEARD_DB (-30)

/*
 * The recording's peak. A new level leaves room for an ear that turns towards a
 * speaker; a level that earlier takes have proved needs less.
 */
#define NEW_PEAK_DB (-15)
#define PROVED_PEAK_DB (-3)
#define NEAR_ENOUGH_DB 3

/* Of the short probe; the takes themselves do better. */
#define ENOUGH_SNR_DB 70

static int record(const struct rig *rig, struct recording *recording,
		  const struct step *step, const struct excitation *signal)
{
	double gain = db_to_gain(fmin(rig->level_db, rig->max_level_db));
	u64 frames = excitation_turn_start(signal, step->plan.turns);
	float *sound __free(free) = alloc_array(float, frames *PINNA_EARS);
	struct duplex_side out = { .port = &rig->out, .frames = frames };
	struct duplex_side in = { .port = &rig->in,
				  .frames = recording->frames };

	if (!sound)
		return -ENOMEM;
	for (u32 turn = 0; turn < step->plan.turns; turn++) {
		int channel = float_pcm_channel_of(&rig->out, step->from[turn]);

		if (channel < 0)
			return channel;
		out.channel[turn] = channel;
		out.plane[turn] = sound + turn * frames;
		for (u64 i = 0; i < frames; i++)
			out.plane[turn][i] = (float)gain *
					     excitation_sample(signal, turn, i);
	}
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		in.channel[ear] = rig->mic_channel[ear];
		in.plane[ear] = recording->samples + ear * in.frames;
	}
	return duplex_run(&out, &in, &front_end->cancelled);
}

static int make_room(struct recording *recording, const struct step *step,
		     const struct excitation *signal)
{
	u64 frames = excitation_turn_start(signal, step->plan.turns) +
		     (u64)(LATENCY_S * signal->spec.rate);

	if (frames > RECORDING_MAX_FRAMES)
		return failure(
			EUSAGE,
			"a take would be too long; give fewer --seconds or --repeats");
	cleanup_recording(recording);
	*recording = (struct recording){
		.rate = signal->spec.rate,
		.frames = frames,
		.samples = alloc_zeroed(frames * PINNA_EARS, sizeof(float)),
	};
	return recording->samples ? 0 : -ENOMEM;
}

int rig_take(const struct rig *rig, struct analysis *analysis,
	     struct recording *recording, const struct step *step,
	     const struct excitation *signal)
{
	int err = make_room(recording, step, signal);

	cleanup_analysis(analysis);
	*analysis = (struct analysis){ 0 };
	if (!err)
		err = record(rig, recording, step, signal);
	for (u32 tries = 1; err == -EPIPE && tries < XRUN_TRIES; tries++) {
		say("  Samples were lost. Keep still: once more.");
		err = record(rig, recording, step, signal);
	}
	if (!err)
		err = recording_analyse(analysis, recording, signal,
					&step->plan);
	/* Here the signal is known to be the right one, so the cure is another. */
	if (analysis->verdict == VERDICT_WRONG_SIGNAL)
		return failure(
			EBADMSG,
			"holds sound, but not what was played; quieten the room, raise the volume, and turn off every effect on both devices");
	return err;
}

static bool is_heard(const struct analysis *analysis)
{
	return analysis->verdict != VERDICT_SILENT &&
	       analysis->verdict != VERDICT_WRONG_SIGNAL;
}

/* How much louder the next probe may be; nothing, if this one is the last. */
static double rise_db(const struct rig *rig, const struct analysis *analysis,
		      double wanted_db)
{
	bool is_new = isnan(wanted_db);
	double room_db = (is_new ? NEW_PEAK_DB : PROVED_PEAK_DB) -
			 fmax(analysis->peak_db, -200);
	double top_db = fmin(rig->max_level_db, wanted_db);

	if (!is_heard(analysis))
		top_db = fmin(top_db, MAX_UNHEARD_DB);
	else if (is_new && analysis->snr_db >= ENOUGH_SNR_DB)
		return 0;
	if (analysis->verdict == VERDICT_CLIPPED || room_db < NEAR_ENOUGH_DB)
		return 0;
	return fmin(fmin(floor(room_db), MAX_RISE_DB), top_db - rig->level_db);
}

static void report(const struct rig *rig, const struct analysis *analysis)
{
	if (is_heard(analysis))
		say("  Played at %.0f dB: the microphones peak at %.0f dB",
		    rig->level_db, analysis->peak_db);
	else
		say("  Played at %.0f dB: not heard", rig->level_db);
}

int rig_find_level(struct rig *rig, const struct step *step,
		   const struct excitation_spec *spec, double wanted_db)
{
	const struct excitation_spec brief = {
		.kind = spec->kind,
		.rate = spec->rate,
		.seconds = fmin(spec->seconds, PROBE_S),
		.repeats = 1,
		.gap_seconds = fmin(spec->gap_seconds, PROBE_S),
	};
	struct excitation probe __free(excitation) = { 0 };
	struct recording recording __free(recording) = { 0 };
	struct analysis analysis __free(analysis) = { 0 };
	int err = excitation_make(&probe, &brief);
	double rise = 0;

	if (err)
		return err;
	rig->level_db = fmin(fmin(RIG_START_DB, rig->max_level_db), wanted_db);
	do {
		rig->level_db += rise;
		err = rig_take(rig, &analysis, &recording, step, &probe);
		if (err && err != -EBADMSG)
			return err;
		report(rig, &analysis);
		rise = rise_db(rig, &analysis, wanted_db);
	} while (rise > 0);
	return err;
}

void rig_close(struct rig *rig)
{
	float_pcm_close(&rig->out);
	float_pcm_close(&rig->in);
}
