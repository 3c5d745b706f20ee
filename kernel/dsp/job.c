// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "job.h"
#include "swing.h"

/*
 * One step multiplies this many terms over this many bins: sums that stay in the
 * first cache, and are seldom stored. Wider steps are no faster, and less even.
 */
#define STEP_TERMS 24
#define STEP_BINS 512

/* The row of the history that is @age partitions old. */
static u32 history_row(const struct pinna_tier *tier, u32 age)
{
	u32 row = tier->newest + age;

	return row < tier->cut.partitions ? row : row - tier->cut.partitions;
}

static struct pinna_spectrum history_at(const struct pinna_tier *tier, u32 row,
					u32 input)
{
	u32 inputs = tier->ring->inputs;

	return pinna_row_spectrum(
		tier->ops,
		tier->history + row * pinna_row_bins(inputs, tier->cut.points),
		inputs, input);
}

/* The oldest row becomes the newest, and is as yet silent. */
static void history_turn(struct pinna_tier *tier)
{
	tier->newest = history_row(tier, tier->cut.partitions - 1);
	tier->live[tier->newest] = 0;
}

/* The inputs that have both sound and taps at @age. */
static u64 inputs_heard(const struct pinna_tier *tier,
			const struct pinna_voice *voice, u32 age)
{
	return tier->live[history_row(tier, age)] &
	       voice->segment->used[pinna_segment_row(voice->segment,
						      voice->set, age)];
}

static u64 inputs_heard_direct(const struct pinna_tier *tier,
			       const struct pinna_voice *voice)
{
	return pinna_ring_sounding(tier->ring, 2 * tier->cut.points) &
	       voice->segment->used[voice->set];
}

static u32 count_terms(const struct pinna_tier *tier,
		       const struct pinna_voice *voice)
{
	u32 terms = 0, age;

	for (age = 0; age < voice->ages; age++)
		terms += hweight64(inputs_heard(tier, voice, age));
	return terms;
}

static void job_add_voice(struct pinna_tier *tier, struct pinna_voice voice)
{
	struct pinna_job *job = &tier->job;
	u32 points = tier->cut.points, terms;
	bool resumes = !job->voices &&
		       voice.segment == tier->head_start.segment &&
		       voice.set == tier->head_start.set;

	if (!job->voices && !resumes)
		tier->head_start.segment = NULL;
	voice.ages = resumes ? 1 : voice.segment->partitions;
	terms = count_terms(tier, &voice);
	if (!terms && !resumes &&
	    !(voice.segment->direct_taps && inputs_heard_direct(tier, &voice)))
		return;
	job->cost += terms * points + PINNA_EARS * PINNA_INVERSE_COST(points);
	job->of[job->voices++] = voice;
}

/* Its voices are too large to be worth clearing. */
static void job_clear(struct pinna_job *job)
{
	memset(job, 0, offsetof(struct pinna_job, of));
}

void pinna_job_begin(struct pinna_tier *tier, const struct pinna_voice *voices,
		     u32 count)
{
	struct pinna_job *job = &tier->job;
	u32 points = tier->cut.points, i;
	u64 time = tier->ring->time;

	if (tier->cut.partitions && !job->is_head_start)
		history_turn(tier);
	job_clear(job);
	job->time = time;
	job->fade = tier->fade;
	tier->audible[pinna_tier_half(
		tier, pinna_tier_output_time(tier, time))] = false;
	if (tier->cut.partitions) {
		job->pending = pinna_ring_sounding(tier->ring, 2 * points);
		job->cost =
			hweight64(job->pending) * PINNA_FORWARD_COST(points);
		tier->live[tier->newest] = job->pending;
	}
	for (i = 0; i < count; i++)
		job_add_voice(tier, voices[i]);
}

void pinna_job_begin_head_start(struct pinna_tier *tier,
				const struct pinna_voice *voice)
{
	struct pinna_job *job = &tier->job;
	u64 time = job->time;

	history_turn(tier);
	job_clear(job);
	job->time = time;
	job->is_head_start = true;
	job->of[0] = *voice;
	job->of[0].ages = voice->segment->partitions;
	job->cost = count_terms(tier, job->of) * tier->cut.points;
	if (job->cost)
		tier->head_start = *voice;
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
			   tier->work, &tier->twiddles);
}

static u32 list_terms(const struct pinna_tier *tier,
		      const struct pinna_voice *voice)
{
	const struct pinna_segment *segment = voice->segment;
	size_t paths = (size_t)tier->ring->inputs * PINNA_EARS;
	struct pinna_term *term = tier->terms;
	size_t slice_bins = tier->ops->slice_bins;
	u32 age;

	for (age = 0; age < voice->ages; age++) {
		const struct pinna_complex *signals =
			history_at(tier, history_row(tier, age), 0).bins;
		const struct pinna_complex *filters =
			segment->spectra +
			pinna_segment_row(segment, voice->set, age) *
				pinna_row_bins(paths, tier->cut.points);
		u64 heard = inputs_heard(tier, voice, age);

		for (; heard; heard &= heard - 1, term++) {
			size_t offset = __ffs64(heard) * slice_bins;

			term->signal = signals + offset;
			term->filter = filters + PINNA_EARS * offset;
		}
	}
	return term - tier->terms;
}

static void step_multiply(struct pinna_tier *tier,
			  const struct pinna_voice *voice,
			  struct pinna_section *section)
{
	struct pinna_job *job = &tier->job;
	struct pinna_product product = {
		.terms = tier->terms + job->term,
		.inputs = tier->ring->inputs,
		.first_bin = job->bin,
		.bins = min_t(u32, tier->cut.points, STEP_BINS),
		.add = job->term ||
		       (tier->head_start.segment && !job->is_head_start),
	};

	if (!job->terms)
		job->terms = list_terms(tier, voice);
	product.count = min_t(u32, job->terms - job->term, STEP_TERMS);
	job_spend(job, section, product.count * product.bins);
	tier->ops->multiply(tier->sums, &product, tier->cut.points);
	job->term += product.count;
	if (job->term == job->terms) {
		job->term = 0;
		job->bin += product.bins;
	}
}

/* From the products' Q format to that of wide samples. */
static int output_shift(const struct pinna_segment *segment)
{
	return PINNA_WIDE_BITS - PINNA_BUS_BITS - segment->frac_bits;
}

/* Direct form is only ever in the first tier, whose job is one block. */
static void render_direct(s64 *out, const struct pinna_tier *tier,
			  const struct pinna_voice *voice,
			  struct pinna_section *section)
{
	const struct pinna_segment *segment = voice->segment;
	u32 frames = tier->cut.points, taps = segment->direct_taps, i;
	u64 heard = inputs_heard_direct(tier, voice);
	u64 start = tier->job.time - frames;
	s32 *window = (s32 *)tier->work;
	int shift = output_shift(segment);

	memset(out, 0, frames * sizeof(*out));
	for (; heard; heard &= heard - 1) {
		u32 input = __ffs64(heard);
		size_t path =
			(voice->set * tier->ring->inputs + input) * PINNA_EARS +
			tier->job.ear;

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
		render_direct(samples, tier, voice, section);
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
	tier->head_start.segment = NULL;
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
		else if (voice->ages && job->bin < tier->cut.points)
			step_multiply(tier, voice, section);
		else
			step_output(tier, voice, section);
	}
}
