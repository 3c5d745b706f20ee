// SPDX-License-Identifier: GPL-2.0-or-later
#include <complex.h>
#include <fftw3.h>
#include <math.h>

#include "base/alloc.h"
#include "bridge/feedback_guard.h"

/* The sound is studied in mono, as ticks at about this rate. */
#define TICK_HZ 6000
#define WINDOW 512
#define SPAN 4096
#define LAGS (SPAN - WINDOW)
#define HISTORY 32768

/* The sink's coarse pointer may hide this much of the latency. */
#define SLACK_TICKS (TICK_HZ / 10)

/* Normalised correlations. Unrelated noise reaches 0.2 at its best lag. */
#define SUSPECT_MATCH 0.35
#define TRIAL_MATCH 0.15

/* A tone also matches at lags this far from the best; a repeat does not. */
#define TONE_NEAR (TICK_HZ / 125)
#define TONE_FAR (TICK_HZ / 50)
#define TONE_SHARE 0.9

/* A filter smears a repeat, so its best lag may move by this much. */
#define LAG_SPREAD 4

#define ROUNDS_TO_PROVE 4

/* The rest after a failed trial doubles, unless the level does. */
#define MIN_REST_TICKS (TICK_HZ / 4)
#define MAX_REST_TICKS (60 * TICK_HZ)

#define RELEASE_S 0.05

/**
 * struct feedback_guard - the watcher; times and lags are in ticks
 * @tick_frames: the frames in a tick
 * @min_lag: the shortest that a loop can have
 * @release: what @gain recovers by in a frame
 * @rising: the sum of the tick under way, with weights that rise
 * @falling: the same with weights that fall, plus the last tick's @rising
 * @summed: its frames so far
 * @earlier: the last two ticks
 * @now: the ticks so far, plus a silent @history
 * @history: a ring of each tick less the last but one: the band around 1.5 kHz,
 *	which neither bass nor a lag between two ticks can upset
 * @peak: of the window under way
 * @lag: at which the last window repeated, or 0
 * @match: how well, with its sign
 * @round_start: when this round's inverted window begins; 0 outside a trial
 * @rounds: of this trial, that have pointed to a loop
 * @ceiling: the peak that led to the last trial
 * @rest: the pause after that trial
 * @rest_end: when it ends
 * @gain: of the output
 * @inverted: whether each ear is
 * @negative: whether each ear's last sample was
 * @wave: what the transforms read and write
 * @past: the spectrum of the span that is searched
 * @recent: that of the last window
 * @forward: from @wave to a spectrum
 * @backward: from @past to @wave
 */
struct feedback_guard {
	u32 tick_frames;
	u32 min_lag;
	double release;
	s64 rising;
	s64 falling;
	u32 summed;
	s64 earlier[2];
	u64 now;
	float history[HISTORY];
	s64 peak;
	u32 lag;
	double match;
	u64 round_start;
	u32 rounds;
	s64 ceiling;
	u32 rest;
	u64 rest_end;
	double gain;
	bool inverted[PINNA_EARS];
	bool negative[PINNA_EARS];
	float wave[SPAN];
	fftwf_complex past[SPAN / 2 + 1];
	fftwf_complex recent[SPAN / 2 + 1];
	fftwf_plan forward;
	fftwf_plan backward;
};

struct feedback_guard *feedback_guard_new(u32 rate, u32 latency_frames)
{
	struct feedback_guard *guard = alloc_array(struct feedback_guard, 1);
	int latency;

	if (!guard)
		return NULL;
	guard->tick_frames = max_t(u32, rate / TICK_HZ, 1);
	latency = min_t(u32, latency_frames / guard->tick_frames,
			HISTORY - 2 * SPAN);
	guard->min_lag = max_t(int, latency / 2 + 1, latency - SLACK_TICKS);
	guard->release = 1 / (RELEASE_S * rate);
	guard->now = HISTORY;
	guard->gain = 1;
	guard->forward = fftwf_plan_dft_r2c_1d(SPAN, guard->wave, guard->past,
					       FFTW_ESTIMATE | FFTW_UNALIGNED);
	guard->backward = fftwf_plan_dft_c2r_1d(SPAN, guard->past, guard->wave,
						FFTW_ESTIMATE);
	if (guard->forward && guard->backward)
		return guard;
	feedback_guard_free(guard);
	(void)failure_memory();
	return NULL;
}

void feedback_guard_free(struct feedback_guard *guard)
{
	if (!guard)
		return;
	fftwf_destroy_plan(guard->forward);
	fftwf_destroy_plan(guard->backward);
	free(guard);
}

static double tick_at(const struct feedback_guard *guard, u64 time)
{
	return guard->history[time % HISTORY];
}

/* The product of the windows that begin at two times. */
static double product(const struct feedback_guard *guard, u64 one, u64 other)
{
	double sum = 0;

	for (u32 i = 0; i < WINDOW; i++)
		sum += tick_at(guard, one + i) * tick_at(guard, other + i);
	return sum;
}

/* How like the window at @start is its repeat, from -1 to 1. */
static double match_at(const struct feedback_guard *guard, u64 start, u32 lag)
{
	double energies = product(guard, start, start) *
			  product(guard, start + lag, start + lag);

	return energies > 0 ?
		       product(guard, start, start + lag) / sqrt(energies) :
		       0;
}

static void transform(struct feedback_guard *guard, u64 start, u32 ticks,
		      fftwf_complex *spectrum)
{
	for (u32 i = 0; i < SPAN; i++)
		guard->wave[i] =
			i < ticks ? guard->history[(start + i) % HISTORY] : 0;
	fftwf_execute_dft_r2c(guard->forward, guard->wave, spectrum);
}

/*
 * Leaves in @wave[i] how like the last window is the one at @start + i: the square
 * of their match, times a constant. Returns the best i.
 */
static u32 score_lags(struct feedback_guard *guard, u64 start)
{
	double energy = product(guard, start, start);
	/* Next to silence, the transforms' rounding would pass for a match. */
	double least =
		1e-4 * product(guard, guard->now - WINDOW, guard->now - WINDOW);
	u32 best = 0;

	transform(guard, start, SPAN, guard->past);
	transform(guard, guard->now - WINDOW, WINDOW, guard->recent);
	for (u32 i = 0; i <= SPAN / 2; i++)
		guard->past[i] *= conjf(guard->recent[i]);
	fftwf_execute(guard->backward);
	for (u32 i = 0; i < LAGS; i++) {
		double leaves = tick_at(guard, start + i);
		double enters = tick_at(guard, start + i + WINDOW);
		double score = guard->wave[i];

		guard->wave[i] =
			(float)(score * score / (fabs(energy) + least));
		energy += enters * enters - leaves * leaves;
		if (guard->wave[i] > guard->wave[best])
			best = i;
	}
	return best;
}

static bool is_tone(const float *score, int best)
{
	for (int i = max_t(int, best - TONE_FAR, 0);
	     i < min_t(int, best + TONE_FAR, LAGS); i++)
		if (abs(i - best) >= TONE_NEAR &&
		    score[i] > TONE_SHARE * TONE_SHARE * score[best])
			return true;
	return false;
}

/* Sets @lag and @match from the last window. */
static void find_repeat(struct feedback_guard *guard)
{
	u64 window = guard->now - WINDOW;
	u64 start = window - guard->min_lag - LAGS;
	u32 best;

	guard->lag = 0;
	if (product(guard, window, window) <= 0)
		return;
	best = score_lags(guard, start);
	guard->match = match_at(guard, start + best, window - start - best);
	if (fabs(guard->match) > SUSPECT_MATCH && !is_tone(guard->wave, best))
		guard->lag = window - start - best;
}

static void look_for_suspect(struct feedback_guard *guard)
{
	int before = guard->lag;

	if (guard->now < guard->rest_end && guard->peak < 2 * guard->ceiling) {
		guard->lag = 0;
		return;
	}
	find_repeat(guard);
	if (!before || !guard->lag ||
	    abs((int)guard->lag - before) > LAG_SPREAD)
		return;
	if (guard->now > guard->rest_end + MAX_REST_TICKS)
		guard->rest = 0;
	guard->round_start = guard->now;
	guard->rounds = 0;
	guard->ceiling = guard->peak;
}

/* A round is an inverted window and a plain one; both have come back by now. */
static void judge_round(struct feedback_guard *guard)
{
	double sign = copysign(1, guard->match);
	double inverted =
		sign * match_at(guard, guard->round_start, guard->lag);
	double plain =
		sign * match_at(guard, guard->round_start + WINDOW, guard->lag);

	if (inverted < -TRIAL_MATCH && plain > TRIAL_MATCH) {
		guard->rounds++;
		guard->round_start = guard->now;
		return;
	}
	guard->rest =
		clamp_t(u32, 2 * guard->rest, MIN_REST_TICKS, MAX_REST_TICKS);
	guard->rest_end = guard->now + guard->rest;
	guard->round_start = 0;
	guard->lag = 0;
}

/* Returns whether @frame ends a tick. The weights make a triangular low-pass filter. */
static bool decimate(struct feedback_guard *guard, const s32 *frame)
{
	s64 mono = (s64)frame[0] + frame[1];
	s64 *earlier = &guard->earlier[guard->now % 2];

	guard->rising += mono * guard->summed;
	guard->falling += mono * (guard->tick_frames - guard->summed);
	if (++guard->summed < guard->tick_frames)
		return false;
	guard->history[guard->now++ % HISTORY] =
		(float)(guard->falling - *earlier) / (float)S32_MAX;
	*earlier = guard->falling;
	guard->falling = guard->rising;
	guard->rising = 0;
	guard->summed = 0;
	return true;
}

static s64 peak_of(const s32 *frame)
{
	return max_t(s64, llabs(frame[0]), llabs(frame[1]));
}

static void listen_to(struct feedback_guard *guard, const s32 *frame)
{
	guard->peak = max_t(s64, guard->peak, peak_of(frame));
	if (!decimate(guard, frame) || guard->now % WINDOW)
		return;
	if (!guard->round_start)
		look_for_suspect(guard);
	else if (guard->now >= guard->round_start + 2 * WINDOW + guard->lag)
		judge_round(guard);
	guard->peak = 0;
}

static void shape(struct feedback_guard *guard, s32 *frame)
{
	bool invert = guard->round_start &&
		      guard->now < guard->round_start + WINDOW;
	double peak = (double)peak_of(frame);

	if (!guard->round_start)
		guard->gain = fmin(guard->gain + guard->release, 1);
	else if (peak * guard->gain > (double)guard->ceiling)
		guard->gain = (double)guard->ceiling / peak;
	for (int ear = 0; ear < PINNA_EARS; ear++) {
		s64 sample = (s64)(frame[ear] * guard->gain);

		/* At a zero crossing the change makes no step. */
		if (!frame[ear] || (frame[ear] < 0) != guard->negative[ear])
			guard->inverted[ear] = invert;
		guard->negative[ear] = frame[ear] < 0;
		frame[ear] = (s32)min_t(
			s64, guard->inverted[ear] ? -sample : sample, S32_MAX);
	}
}

static bool is_shaping(const struct feedback_guard *guard)
{
	return guard->round_start || guard->gain < 1 || guard->inverted[0] ||
	       guard->inverted[1];
}

bool feedback_guard_pass(struct feedback_guard *guard, s32 *samples,
			 size_t frames)
{
	for (size_t i = 0; i < frames && guard->rounds < ROUNDS_TO_PROVE; i++) {
		s32 *frame = samples + PINNA_EARS * i;

		listen_to(guard, frame);
		if (is_shaping(guard)) {
			shape(guard, frame);
			continue;
		}
		for (int ear = 0; ear < PINNA_EARS; ear++)
			guard->negative[ear] = frame[ear] < 0;
	}
	return guard->rounds >= ROUNDS_TO_PROVE;
}
