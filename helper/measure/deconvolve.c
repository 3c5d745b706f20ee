// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "measure/deconvolve.h"
#include "signal/delay.h"
#include "signal/resample.h"
#include "signal/samples.h"

/* The inverse gives up where the signal is this far below its band, in power. */
#define REGULARISATION 1e-3

#define BEFORE_S 0.1

/* The search's step, and how far a speaker may be from where the others put it. */
#define CELL_S 0.005
#define SLACK_CELLS 5

/* A recording must run for this long after the last sound. */
#define LEAST_TAIL_S 0.12

/* A place that the recording holds whole wins with this share of the best score. */
#define WHOLE_SHARE 0.7

/* A smaller drift over a turn does no harm. */
#define HARMLESS_FRAMES 0.1

/* A nominal rate, so high that whole hertz can express any skew. */
#define FINE_RATE 100000000

/* The floor follows a white spectrum or a pink one, whichever lies lower. */
static void invert_regularised(struct spectrum *spectrum)
{
	double white = 0, pink = 0;

	for (u32 i = 0; i < spectrum->bins; i++) {
		white = fmax(white, spectrum_power(spectrum, i));
		pink = fmax(pink, spectrum_power(spectrum, i) * i);
	}
	for (u32 i = 0; i < spectrum->bins; i++)
		spectrum->value[i] =
			conj(spectrum->value[i]) /
			(spectrum_power(spectrum, i) +
			 REGULARISATION * fmin(white, pink / (i ? i : 1)));
}

int deconvolver_init(struct deconvolver *deconvolver,
		     const struct excitation *signal)
{
	struct spectrum *inverse = &deconvolver->inverse;
	bool periodic = excitation_is_periodic(signal);
	u32 gap = excitation_gap_frames(signal), frames = signal->frames;
	u32 room = periodic ? frames : max_t(u32, gap, frames / 2);
	int err = spectrum_transform(inverse, signal->samples, frames,
				     spectrum_size_for(frames + room),
				     signal->spec.rate);

	if (err)
		return err;
	deconvolver->signal = signal;
	deconvolver->window = min_t(u32, gap, room);
	deconvolver->before = min_t(u32, BEFORE_S * signal->spec.rate,
				    deconvolver->window / 4);
	if (!periodic)
		invert_regularised(inverse);
	/* An MLS's circular autocorrelation is an impulse already. */
	for (u32 i = 0; periodic && i < inverse->bins; i++)
		inverse->value[i] = conj(inverse->value[i]) / (frames + 1);
	return 0;
}

/* Adds @count frames from @start on, of which any may lie outside the recording. */
static void add_stretch(float *sum, u32 count,
			const struct recording *recording, u32 ear, s64 start)
{
	const float *samples = recording_ear(recording, ear);
	s64 end = min_t(s64, count, recording->frames - start);

	for (s64 i = max_t(s64, 0, -start); i < end; i++)
		sum[i] += samples[start + i];
}

/**
 * struct envelope - the peaks of a deconvolved recording
 * @cell_frames: how many frames each stands for
 * @cells: how many there are
 * @first: the frame of the first; negative, since a recording may start late
 * @peak: [@cells]
 */
struct envelope {
	u32 cell_frames;
	s64 cells;
	s64 first;
	float *peak;
};

DEFINE_FREE(envelope, struct envelope, free(_T.peak))

static int envelope_make(struct envelope *envelope,
			 const struct deconvolver *deconvolver,
			 const struct recording *recording)
{
	u32 size = spectrum_size(&deconvolver->inverse);
	u32 valid = size - deconvolver->signal->frames;
	float *block __free(free) = alloc_array(float, size);
	s64 span;

	envelope->cell_frames = (u32)(CELL_S * recording->rate);
	envelope->first = -(s64)deconvolver->signal->frames;
	span = recording->frames - envelope->first;
	envelope->cells = (span + valid) / envelope->cell_frames + 1;
	envelope->peak = alloc_array(float, envelope->cells);
	if (!block || !envelope->peak)
		return -ENOMEM;
	for (s64 at = 0; at < span; at += valid) {
		int err;

		/* The ears are not in step, so their sum loses neither. */
		memset(block, 0, size * sizeof(*block));
		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			add_stretch(block, size, recording, ear,
				    envelope->first + at);
		err = spectrum_filter(&deconvolver->inverse, block, size);
		if (err)
			return err;
		for (u32 i = 0; i < valid; i++) {
			float *peak = envelope->peak +
				      (at + i) / envelope->cell_frames;

			*peak = fmaxf(*peak, fabsf(block[i]));
		}
	}
	return 0;
}

/* The peak near @frame, weighted a little so that the nearest place wins. */
static double envelope_near(const struct envelope *envelope, s64 frame)
{
	s64 centre = (frame - envelope->first) / envelope->cell_frames;
	double best = 0;

	for (int step = -SLACK_CELLS; step <= SLACK_CELLS; step++)
		if (centre + step >= 0 && centre + step < envelope->cells)
			best = fmax(best, envelope->peak[centre + step] *
						  (1 - 0.02 * abs(step)));
	return best;
}

static double score_offset(const struct envelope *envelope,
			   const struct excitation *signal,
			   const struct recording_plan *plan, s64 offset)
{
	s64 step = excitation_step_frames(signal);
	double score = 0;

	for (u32 turn = 0; turn < plan->turns; turn++) {
		s64 start = offset + (s64)excitation_turn_start(signal, turn);

		if (plan->slot[turn] == PLAN_SKIP)
			continue;
		for (u32 i = 0; i < excitation_plays(signal); i++)
			score += envelope_near(envelope, start + i * step);
	}
	return score;
}

int deconvolve_locate(const struct deconvolver *deconvolver,
		      const struct recording *recording,
		      const struct recording_plan *plan, s64 *offset,
		      bool *whole)
{
	const struct excitation *signal = deconvolver->signal;
	struct envelope envelope __free(envelope) = { 0 };
	int err = envelope_make(&envelope, deconvolver, recording);
	s64 lead = excitation_gap_frames(signal), best_at[2] = { 0 };
	s64 end = (s64)excitation_turn_start(signal, plan->turns) - lead +
		  (s64)(LEAST_TAIL_S * recording->rate);
	double best[2] = { -1, -1 };

	if (err)
		return err;
	for (s64 at = envelope.first - lead; at + lead < recording->frames;
	     at += envelope.cell_frames) {
		bool fits = at + lead + envelope.cell_frames >= 0 &&
			    at + end <= recording->frames;
		double score = score_offset(&envelope, signal, plan, at);

		if (score > best[fits]) {
			best[fits] = score;
			best_at[fits] = at;
		}
	}
	*whole = best[true] >= WHOLE_SHARE * best[false];
	*offset = best_at[*whole];
	return 0;
}

/* The mean of @count repeats from the one at @start on, deconvolved. */
static int respond(const struct deconvolver *deconvolver, float *response,
		   const struct recording *recording, u32 ear, s64 start,
		   u32 count)
{
	const struct excitation *signal = deconvolver->signal;
	u32 size = spectrum_size(&deconvolver->inverse);
	u32 step = excitation_step_frames(signal);
	float *sum __free(free) = alloc_array(float, size);
	int err;

	if (!sum)
		return -ENOMEM;
	for (u32 i = 0; i < count; i++)
		add_stretch(sum, step, recording, ear, start + (s64)i * step);
	/* Two periods make the correlation circular. */
	if (excitation_is_periodic(signal))
		memcpy(sum + step, sum, step * sizeof(*sum));
	err = spectrum_filter(&deconvolver->inverse, sum, size);
	for (u32 i = 0; i < deconvolver->window; i++)
		response[i] = sum[i] / (float)count;
	return err;
}

static u32 louder_ear(const struct recording *turn)
{
	return energy_of(recording_ear(turn, 1), turn->frames) >
	       energy_of(recording_ear(turn, 0), turn->frames);
}

/* Skew smears the first repeat and the last alike, and moves them apart. */
static int find_skew(const struct deconvolver *deconvolver,
		     const struct recording *turn, s64 first, double *skew)
{
	const struct excitation *signal = deconvolver->signal;
	s64 span = (s64)(signal->spec.repeats - 1) *
		   excitation_step_frames(signal);
	u32 window = deconvolver->window, ear = louder_ear(turn);
	float *pair __free(free) = alloc_array(float, 2 * (size_t)window);
	int err = pair ? respond(deconvolver, pair, turn, ear, first, 1) :
			 -ENOMEM;

	if (!err)
		err = respond(deconvolver, pair + window, turn, ear,
			      first + span, 1);
	if (err)
		return err;
	*skew = delay_between(pair + window, pair,
			      (u32[]){ onset_of(pair + window, window),
				       onset_of(pair, window) },
			      window, turn->rate) /
		(double)span;
	return 0;
}

static int undo_skew(struct recording *turn, double skew)
{
	struct signal in = { NULL, turn->frames,
			     (u32)lround(FINE_RATE * (1 + skew)) };
	struct signal out = { NULL, turn->frames, FINE_RATE };
	float *even __free(free) =
		alloc_array(float, (size_t)PINNA_EARS * turn->frames);

	if (!even)
		return -ENOMEM;
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		int err;

		in.data = recording_ear(turn, ear);
		out.data = even + (size_t)ear * turn->frames;
		err = resample_signal(&out, &in);
		if (err)
			return err;
	}
	free(turn->samples);
	turn->samples = no_free_ptr(even);
	return 0;
}

int deconvolve_turn(const struct deconvolver *deconvolver,
		    const struct recording *recording, s64 start,
		    float *responses, double *skew)
{
	const struct excitation *signal = deconvolver->signal;
	u32 repeats = signal->spec.repeats;
	s64 first = excitation_is_periodic(signal) ? signal->frames : 0;
	struct recording turn __free(recording) = {
		.rate = recording->rate,
		.frames = (u32)excitation_sound_frames(signal) +
			  excitation_gap_frames(signal),
	};
	int err = 0;

	turn.samples = alloc_array(float, (size_t)PINNA_EARS *turn.frames);
	if (!turn.samples)
		return -ENOMEM;
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		add_stretch(recording_ear(&turn, ear), turn.frames, recording,
			    ear, start - deconvolver->before);
	*skew = NAN;
	if (repeats > 1)
		err = find_skew(deconvolver, &turn, first, skew);
	if (!err && fabs(*skew) < DECONVOLVE_MAX_SKEW &&
	    fabs(*skew) * turn.frames > HARMLESS_FRAMES)
		err = undo_skew(&turn, *skew);
	for (u32 ear = 0; !err && ear < PINNA_EARS; ear++)
		err = respond(deconvolver,
			      responses + (size_t)ear * deconvolver->window,
			      &turn, ear, first, repeats);
	return err;
}
