// SPDX-License-Identifier: GPL-2.0-or-later
#include <complex.h>
#include <fftw3.h>
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "design/echo.h"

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
 * struct echo - the watcher; times and lags are in ticks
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
struct echo {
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

struct echo *echo_new(u32 rate, u32 latency_frames)
{
	struct echo *echo = alloc_array(struct echo, 1);
	int latency;

	if (!echo)
		return NULL;
	echo->tick_frames = max_t(u32, rate / TICK_HZ, 1);
	latency = min_t(u32, latency_frames / echo->tick_frames,
			HISTORY - 2 * SPAN);
	echo->min_lag = max_t(int, latency / 2 + 1, latency - SLACK_TICKS);
	echo->release = 1 / (RELEASE_S * rate);
	echo->now = HISTORY;
	echo->gain = 1;
	echo->forward = fftwf_plan_dft_r2c_1d(SPAN, echo->wave, echo->past,
					      FFTW_ESTIMATE | FFTW_UNALIGNED);
	echo->backward = fftwf_plan_dft_c2r_1d(SPAN, echo->past, echo->wave,
					       FFTW_ESTIMATE);
	if (echo->forward && echo->backward)
		return echo;
	echo_free(echo);
	(void)failure_memory();
	return NULL;
}

void echo_free(struct echo *echo)
{
	if (!echo)
		return;
	fftwf_destroy_plan(echo->forward);
	fftwf_destroy_plan(echo->backward);
	free(echo);
}

static double tick_at(const struct echo *echo, u64 time)
{
	return echo->history[time % HISTORY];
}

/* The product of the windows that begin at two times. */
static double product(const struct echo *echo, u64 one, u64 other)
{
	double sum = 0;

	for (u32 i = 0; i < WINDOW; i++)
		sum += tick_at(echo, one + i) * tick_at(echo, other + i);
	return sum;
}

/* How like the window at @start is its repeat, from -1 to 1. */
static double match_at(const struct echo *echo, u64 start, u32 lag)
{
	double energies = product(echo, start, start) *
			  product(echo, start + lag, start + lag);

	return energies > 0 ?
		       product(echo, start, start + lag) / sqrt(energies) :
		       0;
}

static void transform(struct echo *echo, u64 start, u32 ticks,
		      fftwf_complex *spectrum)
{
	for (u32 i = 0; i < SPAN; i++)
		echo->wave[i] =
			i < ticks ? echo->history[(start + i) % HISTORY] : 0;
	fftwf_execute_dft_r2c(echo->forward, echo->wave, spectrum);
}

/*
 * Leaves in @wave[i] how like the last window is the one at @start + i: the square
 * of their match, times a constant. Returns the best i.
 */
static u32 score_lags(struct echo *echo, u64 start)
{
	double energy = product(echo, start, start);
	/* Next to silence, the transforms' rounding would pass for a match. */
	double least =
		1e-4 * product(echo, echo->now - WINDOW, echo->now - WINDOW);
	u32 best = 0;

	transform(echo, start, SPAN, echo->past);
	transform(echo, echo->now - WINDOW, WINDOW, echo->recent);
	for (u32 i = 0; i <= SPAN / 2; i++)
		echo->past[i] *= conjf(echo->recent[i]);
	fftwf_execute(echo->backward);
	for (u32 i = 0; i < LAGS; i++) {
		double leaves = tick_at(echo, start + i);
		double enters = tick_at(echo, start + i + WINDOW);
		double score = echo->wave[i];

		echo->wave[i] = (float)(score * score / (fabs(energy) + least));
		energy += enters * enters - leaves * leaves;
		if (echo->wave[i] > echo->wave[best])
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
static void find_repeat(struct echo *echo)
{
	u64 window = echo->now - WINDOW;
	u64 start = window - echo->min_lag - LAGS;
	u32 best;

	echo->lag = 0;
	if (product(echo, window, window) <= 0)
		return;
	best = score_lags(echo, start);
	echo->match = match_at(echo, start + best, window - start - best);
	if (fabs(echo->match) > SUSPECT_MATCH && !is_tone(echo->wave, best))
		echo->lag = window - start - best;
}

static void look_for_suspect(struct echo *echo)
{
	int before = echo->lag;

	if (echo->now < echo->rest_end && echo->peak < 2 * echo->ceiling) {
		echo->lag = 0;
		return;
	}
	find_repeat(echo);
	if (!before || !echo->lag || abs((int)echo->lag - before) > LAG_SPREAD)
		return;
	if (echo->now > echo->rest_end + MAX_REST_TICKS)
		echo->rest = 0;
	echo->round_start = echo->now;
	echo->rounds = 0;
	echo->ceiling = echo->peak;
}

/* A round is an inverted window and a plain one; both have come back by now. */
static void judge_round(struct echo *echo)
{
	double sign = copysign(1, echo->match);
	double inverted = sign * match_at(echo, echo->round_start, echo->lag);
	double plain =
		sign * match_at(echo, echo->round_start + WINDOW, echo->lag);

	if (inverted < -TRIAL_MATCH && plain > TRIAL_MATCH) {
		echo->rounds++;
		echo->round_start = echo->now;
		return;
	}
	echo->rest =
		clamp_t(u32, 2 * echo->rest, MIN_REST_TICKS, MAX_REST_TICKS);
	echo->rest_end = echo->now + echo->rest;
	echo->round_start = 0;
	echo->lag = 0;
}

/* Returns whether @frame ends a tick. The weights make a triangular low-pass filter. */
static bool decimate(struct echo *echo, const s32 *frame)
{
	s64 mono = (s64)frame[0] + frame[1];
	s64 *earlier = &echo->earlier[echo->now % 2];

	echo->rising += mono * echo->summed;
	echo->falling += mono * (echo->tick_frames - echo->summed);
	if (++echo->summed < echo->tick_frames)
		return false;
	echo->history[echo->now++ % HISTORY] =
		(float)(echo->falling - *earlier) / (float)S32_MAX;
	*earlier = echo->falling;
	echo->falling = echo->rising;
	echo->rising = 0;
	echo->summed = 0;
	return true;
}

static s64 peak_of(const s32 *frame)
{
	return max_t(s64, llabs(frame[0]), llabs(frame[1]));
}

static void listen_to(struct echo *echo, const s32 *frame)
{
	echo->peak = max_t(s64, echo->peak, peak_of(frame));
	if (!decimate(echo, frame) || echo->now % WINDOW)
		return;
	if (!echo->round_start)
		look_for_suspect(echo);
	else if (echo->now >= echo->round_start + 2 * WINDOW + echo->lag)
		judge_round(echo);
	echo->peak = 0;
}

static void shape(struct echo *echo, s32 *frame)
{
	bool invert = echo->round_start &&
		      echo->now < echo->round_start + WINDOW;
	double peak = (double)peak_of(frame);

	if (!echo->round_start)
		echo->gain = fmin(echo->gain + echo->release, 1);
	else if (peak * echo->gain > (double)echo->ceiling)
		echo->gain = (double)echo->ceiling / peak;
	for (int ear = 0; ear < PINNA_EARS; ear++) {
		s64 sample = (s64)(frame[ear] * echo->gain);

		/* At a zero crossing the change makes no step. */
		if (!frame[ear] || (frame[ear] < 0) != echo->negative[ear])
			echo->inverted[ear] = invert;
		echo->negative[ear] = frame[ear] < 0;
		frame[ear] = (s32)min_t(
			s64, echo->inverted[ear] ? -sample : sample, S32_MAX);
	}
}

static bool is_shaping(const struct echo *echo)
{
	return echo->round_start || echo->gain < 1 || echo->inverted[0] ||
	       echo->inverted[1];
}

bool echo_pass(struct echo *echo, s32 *samples, size_t frames)
{
	for (size_t i = 0; i < frames && echo->rounds < ROUNDS_TO_PROVE; i++) {
		s32 *frame = samples + PINNA_EARS * i;

		listen_to(echo, frame);
		if (is_shaping(echo)) {
			shape(echo, frame);
			continue;
		}
		for (int ear = 0; ear < PINNA_EARS; ear++)
			echo->negative[ear] = frame[ear] < 0;
	}
	return echo->rounds >= ROUNDS_TO_PROVE;
}
