/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A take: one recording at both ears, and the responses that it holds. */
#ifndef PINNA_DESIGN_TAKE_H
#define PINNA_DESIGN_TAKE_H

#include "design/excitation.h"

#define TAKE_MAX_TURNS 8
#define TAKE_MAX_FRAMES (1 << 25)

/* In the place of a slot: a turn whose sound is ignored. */
#define TAKE_SKIP 0xff

/**
 * struct take_plan - what plays in a take
 * @seating: 0 for speakers; for headphones, which seating it is, from 1
 * @turns: how many
 * @slot: the &enum pinna_slot that each stands for; the cups are FL and FR
 */
struct take_plan {
	u32 seating;
	u32 turns;
	u8 slot[TAKE_MAX_TURNS];
};

static inline struct take_plan take_plan_headphones(u32 seating)
{
	return (struct take_plan){ seating,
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
	TAKE_GOOD,
	TAKE_CLIPPED,
	TAKE_SILENT,
	TAKE_MONO,
	TAKE_SHORT,
	TAKE_WRONG_SIGNAL,
	TAKE_NOISY,
	TAKE_SWAPPED,
};

/* Gives @take its verdict, records the message, and evaluates to -EBADMSG. */
#define take_failure(take, why, ...) \
	((take)->verdict = (why), failure(EBADMSG, __VA_ARGS__))

/**
 * struct take_turn - the figures of one speaker or cup
 * @snr_db: the response's peak over the noise, in the worse ear that counts
 * @lead_us: by how much the sound reaches the left ear first
 * @level_difference_db: by how much it is louder there
 * @frames: for how long the response stays above the noise
 */
struct take_turn {
	double snr_db;
	double lead_us;
	double level_difference_db;
	u32 frames;
};

/**
 * struct take - an analysed recording; a bad one has the figures found so far
 * @plan: what played
 * @verdict: an &enum take_verdict
 * @peak_db: of the recording, under full scale
 * @snr_db: the least of any turn
 * @skew_ppm: how much faster the recorder's clock ran; NAN with one repeat
 * @latency_ms: how late the first response comes; negative for a late start
 * @turn: the figures of each
 * @rate: of the responses, which is the signal's
 * @taps: in each response
 * @samples: [turn][ear][@taps]; every turn is cut to arrive at the same time
 */
struct take {
	struct take_plan plan;
	enum take_verdict verdict;
	double peak_db;
	double snr_db;
	double skew_ppm;
	double latency_ms;
	struct take_turn turn[TAKE_MAX_TURNS];
	u32 rate;
	u32 taps;
	float *samples;
};

static inline float *take_response(const struct take *take, u32 turn, u32 ear)
{
	return take->samples + ((size_t)turn * PINNA_EARS + ear) * take->taps;
}

/**
 * take_analyse() - find the responses in a recording, and judge it
 * @take: zeroed; receives them, with the gain from @signal to the recording
 * @recording: at any rate
 * @signal: what was played, at any level
 * @plan: by whom
 *
 * Return: 0; -EBADMSG for any verdict but TAKE_GOOD, with a message that has the
 * cause and the cure but not the take's name; or another negative errno.
 */
int take_analyse(struct take *take, const struct recording *recording,
		 const struct excitation *signal, const struct take_plan *plan);

DEFINE_FREE(take, struct take, free(_T.samples))

#endif
