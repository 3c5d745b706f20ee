/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A recording at both ears (a take), what played in it, and what was found in it. */
#ifndef PINNA_MEASURE_RECORDING_H
#define PINNA_MEASURE_RECORDING_H

#include "measure/excitation.h"

#define PLAN_MAX_TURNS 8
#define RECORDING_MAX_FRAMES (1 << 25)

/* In the place of a slot: a turn whose sound is ignored. */
#define PLAN_SKIP 0xff

/**
 * struct recording_plan - what plays in a take
 * @seating: 0 for speakers; for headphones, which seating it is, from 1
 * @turns: how many
 * @slot: the &enum pinna_slot that each stands for; the cups are FL and FR
 */
struct recording_plan {
	u32 seating;
	u32 turns;
	u8 slot[PLAN_MAX_TURNS];
};

static inline struct recording_plan plan_headphones(u32 seating)
{
	return (struct recording_plan){ seating,
					2,
					{ PINNA_SLOT_FL, PINNA_SLOT_FR } };
}

/**
 * struct recording - what the microphones heard
 * @rate: in Hz
 * @frames: how many; it may start seconds before the take, or within its lead
 * @samples: [ear][@frames], left first; full scale is 1
 */
struct recording {
	u32 rate;
	u32 frames;
	float *samples;
};

static inline float *recording_ear(const struct recording *recording, u32 ear)
{
	return recording->samples + (size_t)ear * recording->frames;
}

DEFINE_FREE(recording, struct recording, free(_T.samples))

enum take_verdict {
	VERDICT_GOOD,
	VERDICT_CLIPPED,
	VERDICT_SILENT,
	VERDICT_MONO,
	VERDICT_SHORT,
	VERDICT_WRONG_SIGNAL,
	VERDICT_NOISY,
	VERDICT_SWAPPED,
};

/* Gives @analysis its verdict, records the message, and evaluates to -EBADMSG. */
#define analysis_failure(analysis, why, ...) \
	((analysis)->verdict = (why), failure(EBADMSG, __VA_ARGS__))

/**
 * struct analysis_turn - the figures of one speaker or cup
 * @snr_db: the response's peak over the noise, in the worse ear that counts
 * @lead_us: by how much the sound reaches the left ear first
 * @level_difference_db: by how much it is louder there
 * @frames: for how long the response stays above the noise
 */
struct analysis_turn {
	double snr_db;
	double lead_us;
	double level_difference_db;
	u32 frames;
};

/**
 * struct analysis - an analysed recording; a bad one has the figures found so far
 * @plan: what played
 * @verdict: an &enum verdict
 * @peak_db: of the recording, under full scale
 * @snr_db: the least of any turn
 * @skew_ppm: how much faster the recorder's clock ran; NAN with one repeat
 * @latency_ms: how late the first response comes; negative for a late start
 * @turn: the figures of each
 * @rate: of the responses, which is the signal's
 * @taps: in each response
 * @samples: [turn][ear][@taps]; every turn is cut to arrive at the same time
 */
struct analysis {
	struct recording_plan plan;
	enum take_verdict verdict;
	double peak_db;
	double snr_db;
	double skew_ppm;
	double latency_ms;
	struct analysis_turn turn[PLAN_MAX_TURNS];
	u32 rate;
	u32 taps;
	float *samples;
};

static inline float *analysis_response(const struct analysis *analysis,
				       u32 turn, u32 ear)
{
	return analysis->samples +
	       ((size_t)turn * PINNA_EARS + ear) * analysis->taps;
}

DEFINE_FREE(analysis, struct analysis, free(_T.samples))

#endif
