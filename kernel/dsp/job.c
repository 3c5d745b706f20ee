// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "job.h"
#include "swing.h"

/*
 * One step multiplies this many terms over this many bins: sums that stay in the
 * first cache, and are seldom stored. Wider steps are no faster, and less even.
 */
#define STEP_TERMS 16
#define STEP_BINS 512

/* The row of the history that is @age partitions old. */
static u32 history_row(const struct pinna_tier *tier, u32 age)
{
	u32 row = tier->newest + age;

	return row < tier->cut.partitions ? row : row - tier->cut.partitions;
}

static struct pinna_complex *history_at(const struct pinna_tier *tier, u32 row,
					u32 input)
{
	return tier->history + (row * tier->ring->inputs + input) *
				       PINNA_SPECTRUM_STRIDE(tier->cut.points);
}

/* The inputs that have both sound and taps at @age. */
static u64 inputs_heard(const struct pinna_tier *tier,
			const struct pinna_segment *segment, u32 age)
{
	return tier->live[history_row(tier, age)] & segment->used[age];
}

static u64 inputs_heard_direct(const struct pinna_tier *tier,
			       const struct pinna_segment *segment)
{
	return pinna_ring_sounding(tier->ring, 2 * tier->cut.points) &
	       segment->used[0];
}

void pinna_job_begin(struct pinna_tier *tier)
{
	struct pinna_job *job = &tier->job;
	u32 points = tier->cut.points;
	u64 time = tier->ring->time;

	*job = (struct pinna_job){ .time = time, .fade = tier->fade };
	tier->audible[pinna_tier_half(
		tier, pinna_tier_output_time(tier, time))] = false;
	if (!tier->cut.partitions)
		return;
	job->pending = pinna_ring_sounding(tier->ring, 2 * points);
	job->cost = hweight64(job->pending) * PINNA_FORWARD_COST(points);
	tier->newest = history_row(tier, tier->cut.partitions - 1);
	tier->live[tier->newest] = job->pending;
}

void pinna_job_add_voice(struct pinna_tier *tier, struct pinna_voice voice)
{
	struct pinna_job *job = &tier->job;
	u32 points = tier->cut.points;
	u32 terms = 0, age;

	for (age = 0; age < voice.segment->partitions; age++)
		terms += hweight64(inputs_heard(tier, voice.segment, age));
	if (terms)
		job->cost += terms * points +
			     PINNA_EARS * PINNA_INVERSE_COST(points);
	else if (voice.segment->direct_taps &&
		 inputs_heard_direct(tier, voice.segment))
		job->cost += PINNA_EARS * PINNA_INVERSE_COST(points);
	else
		return;
	job->of[job->voices++] = voice;
}

static void job_spend(struct pinna_job *job, struct pinna_section *section,
		      u32 cost)
{
	job->spent += cost;
	pinna_section_spend(section, cost);
}

static void step_forward(struct pinna_tier *tier, struct pinna_section *section)
{
	struct pinna_job *job = &tier->job;
	u32 input = __ffs64(job->pending);
	u64 points = tier->cut.points;

	job_spend(job, section, PINNA_FORWARD_COST(tier->cut.points));
	job->pending &= job->pending - 1;
	tier->ops->forward(history_at(tier, tier->newest, input),
			   pinna_ring_at(tier->ring, input,
					 job->time - 2 * points),
			   pinna_ring_at(tier->ring, input, job->time - points),
			   &tier->twiddles);
}

static u32 list_terms(const struct pinna_tier *tier,
		      const struct pinna_segment *segment)
{
	size_t stride = PINNA_SPECTRUM_STRIDE(tier->cut.points);
	const struct pinna_complex *filters = segment->spectra;
	struct pinna_term *term = tier->terms;
	u32 age;

	for (age = 0; age < segment->partitions; age++) {
		const struct pinna_complex *signals =
			history_at(tier, history_row(tier, age), 0);
		u64 heard = inputs_heard(tier, segment, age);

		for (; heard; heard &= heard - 1, term++) {
			size_t offset = __ffs64(heard) * stride;

			term->signal = signals + offset;
			term->filter = filters + PINNA_EARS * offset;
		}
		filters += PINNA_EARS * stride * tier->ring->inputs;
	}
	return term - tier->terms;
}

static void step_multiply(struct pinna_tier *tier,
			  const struct pinna_segment *segment,
			  struct pinna_section *section)
{
	struct pinna_job *job = &tier->job;
	u32 bins = min_t(u32, tier->cut.points, STEP_BINS);
	u32 count;

	if (!job->terms)
		job->terms = list_terms(tier, segment);
	count = min_t(u32, job->terms - job->term, STEP_TERMS);
	job_spend(job, section, count * bins);
	tier->ops->multiply(tier->sums, job->term, tier->terms + job->term,
			    count, job->bin, bins, tier->cut.points);
	job->term += count;
	if (job->term == job->terms) {
		job->term = 0;
		job->bin += bins;
	}
}

/* From the products' Q format to that of wide samples. */
static int output_shift(const struct pinna_segment *segment)
{
	return PINNA_WIDE_BITS - PINNA_BUS_BITS - segment->frac_bits;
}

/* Direct form is only ever in the first tier, whose job is one block. */
static void render_direct(s64 *out, const struct pinna_tier *tier,
			  const struct pinna_segment *segment,
			  struct pinna_section *section)
{
	u32 frames = tier->cut.points, taps = segment->direct_taps, i;
	u64 heard = inputs_heard_direct(tier, segment);
	u64 start = tier->job.time - frames;
	s32 *window = (s32 *)tier->work;
	int shift = output_shift(segment);

	memset(out, 0, frames * sizeof(*out));
	for (; heard; heard &= heard - 1) {
		u32 input = __ffs64(heard);
		size_t path = input * PINNA_EARS + tier->job.ear;

		/* The taps reach into the block before, wherever the ring has it. */
		memcpy(window, pinna_ring_at(tier->ring, input, start - taps),
		       taps * sizeof(*window));
		memcpy(window + taps, pinna_ring_at(tier->ring, input, start),
		       frames * sizeof(*window));
		pinna_section_spend(section, frames * (taps / 4 + 1));
		tier->ops->fir(out, window + taps, frames,
			       segment->direct + path * taps, taps);
	}
	for (i = 0; i < frames; i++)
		out[i] = pinna_shift(out[i], shift);
}

static s32 fade_weight(const struct pinna_job *job, enum pinna_role role,
		       u64 time)
{
	s32 weight = pinna_fade_in((s64)(time - job->fade.start),
				   job->fade.length_bits);

	if (role == PINNA_ALONE)
		return PINNA_Q30_ONE;
	return role == PINNA_FADING_IN ? weight : PINNA_Q30_ONE - weight;
}

/* Add a weighted voice's @samples to @out; the job's first voice sets it. */
static void blend(s64 *out, const s64 *samples, const struct pinna_tier *tier,
		  u64 time)
{
	const struct pinna_job *job = &tier->job;
	const struct pinna_voice *voice = &job->of[job->voice];
	struct pinna_swing_clock clock = {};
	u32 i;

	if (voice->swing)
		clock = pinna_swing_at(voice->swing, time);
	for (i = 0; i < tier->cut.points; i++) {
		s64 weight = fade_weight(job, voice->role, time + i);

		if (voice->swing)
			weight =
				weight * pinna_swing_next(&clock, voice->set) >>
				30;
		out[i] = (job->voice ? out[i] : 0) +
			 pinna_wide_scale(samples[i], (s32)weight);
	}
}

static void step_output(struct pinna_tier *tier,
			const struct pinna_voice *voice,
			struct pinna_section *section)
{
	struct pinna_job *job = &tier->job;
	u64 time = pinna_tier_output_time(tier, job->time);
	s64 *sums = tier->sums + (size_t)job->ear * 2 * tier->cut.points;
	s64 *out = pinna_tier_output(tier, job->ear, time);
	s64 *samples = voice->role == PINNA_ALONE && !voice->swing ? out : sums;

	job_spend(job, section, PINNA_INVERSE_COST(tier->cut.points));
	if (voice->segment->direct_taps)
		render_direct(samples, tier, voice->segment, section);
	else
		tier->ops->inverse(samples, sums, output_shift(voice->segment),
				   tier->work, &tier->twiddles);
	if (samples != out) {
		pinna_section_spend(section,
				    PINNA_BLEND_COST(tier->cut.points));
		blend(out, samples, tier, time);
	}

	if (++job->ear < PINNA_EARS)
		return;
	tier->audible[pinna_tier_half(tier, time)] = true;
	job->voice++;
	job->terms = 0;
	job->bin = 0;
	job->ear = 0;
}

void pinna_job_advance(struct pinna_tier *tier, u32 spent,
		       struct pinna_section *section)
{
	struct pinna_job *job = &tier->job;

	while (job->spent < spent) {
		const struct pinna_voice *voice = &job->of[job->voice];

		if (job->pending)
			step_forward(tier, section);
		else if (voice->segment->partitions &&
			 job->bin < tier->cut.points)
			step_multiply(tier, voice->segment, section);
		else
			step_output(tier, voice, section);
	}
}
