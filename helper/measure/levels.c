// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/source/sides.h"
#include "measure/levels.h"
#include "signal/samples.h"
#include "signal/units.h"

#define SILENT_PEAK 3e-4F
#define FULL_SCALE 0.999F
#define CLIPPED_SAMPLES 3

/* A top below full scale is flat if it holds far more than the band under it. */
#define FLAT_LEAST_PEAK 0.03F
#define FLAT_STEP (1.5F / 32768)
#define FLAT_BAND 0.98F
#define FLAT_RATIO 4
#define FLAT_SAMPLES 50

/* Channels whose difference has less than this share of the energy are one. */
#define MONO_SHARE 1e-6

#define QUIET_BLOCK_S 0.1
#define SOUND_POWER_RATIO 4

static const char *const ear_names[] = { "left", "right" };

static bool is_clipped(const float *samples, u32 frames, float peak,
		       const struct excitation *signal)
{
	u32 full = 0, top = 0, under = 0;

	for (u32 i = 0; i < frames; i++) {
		float size = fabsf(samples[i]);

		full += size >= FULL_SCALE;
		top += size >= peak - FLAT_STEP;
		under += size < peak - FLAT_STEP && size >= FLAT_BAND * peak;
	}
	/* Floating point can pass full scale unharmed. */
	if (peak <= 1 && full >= CLIPPED_SAMPLES)
		return true;
	/* An MLS has a flat top of its own. */
	return !excitation_is_periodic(signal) && peak > FLAT_LEAST_PEAK &&
	       top > FLAT_SAMPLES + FLAT_RATIO * under;
}

static bool is_mono(const struct recording *recording,
		    const struct recording_plan *plan)
{
	const float *left = recording_ear(recording, 0);
	const float *right = recording_ear(recording, 1);
	double difference = 0;
	bool lateral = false;

	for (u32 turn = 0; turn < plan->turns; turn++)
		lateral |= plan->slot[turn] != PLAN_SKIP &&
			   sides_of_slot(plan->slot[turn]);
	for (u32 i = 0; i < recording->frames; i++)
		difference += (left[i] - right[i]) * (left[i] - right[i]);
	return lateral &&
	       difference < MONO_SHARE * energy_of(left, recording->frames);
}

int recording_check_levels(struct analysis *analysis,
			   const struct recording *recording,
			   const struct excitation *signal)
{
	float peak[PINNA_EARS], highest = 0;

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		peak[ear] = peak_of(recording_ear(recording, ear),
				    recording->frames);
		highest = fmaxf(highest, peak[ear]);
	}
	analysis->peak_db = gain_to_db(highest);
	if (isinf(highest))
		return analysis_failure(
			analysis, VERDICT_CLIPPED,
			"has samples that are not numbers; record it again");
	if (highest < SILENT_PEAK)
		return analysis_failure(
			analysis, VERDICT_SILENT,
			"is silent; check the microphones' power, the input and its gain");
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		if (peak[ear] < SILENT_PEAK)
			return analysis_failure(
				analysis, VERDICT_SILENT,
				"is silent in the %s ear; check that microphone and its plug",
				ear_names[ear]);
		if (is_clipped(recording_ear(recording, ear), recording->frames,
			       peak[ear], signal))
			return analysis_failure(
				analysis, VERDICT_CLIPPED,
				"is clipped in the %s ear; lower the recording gain or the volume, and record it again",
				ear_names[ear]);
	}
	if (is_mono(recording, &analysis->plan))
		return analysis_failure(
			analysis, VERDICT_MONO,
			"is mono, with the same sound in both channels; record each ear through a stereo input");
	return 0;
}

static double power_of(const struct recording *recording, s64 start, s64 frames)
{
	s64 end = min_t(s64, start + frames, recording->frames);
	double energy = 0;

	start = max_t(s64, start, 0);
	if (end <= start)
		return 0;
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		energy += energy_of(recording_ear(recording, ear) + start,
				    end - start);
	return energy / (double)(end - start);
}

bool recording_has_sound(const struct recording *recording, s64 start,
			 s64 frames)
{
	s64 block = (s64)(QUIET_BLOCK_S * recording->rate);
	double quietest = INFINITY;

	for (s64 at = 0; at + block <= recording->frames; at += block)
		quietest = fmin(quietest, power_of(recording, at, block));
	return power_of(recording, start, frames) >
	       SOUND_POWER_RATIO * quietest;
}
