// SPDX-License-Identifier: GPL-2.0-or-later
#include "convolver.h"

static size_t ring_samples(const struct pinna_ring *ring)
{
	return ring->inputs * pinna_ring_stride(ring);
}

int pinna_convolver_init(struct pinna_convolver *convolver,
			 const struct pinna_filter *room,
			 const struct pinna_ops *ops)
{
	struct pinna_plan *plan = &convolver->plan;
	struct pinna_ring *ring = &convolver->ring;
	int err = 0;
	u32 i;

	convolver->block_frames = room->block_frames;
	convolver->ops = ops;
	pinna_plan_make(plan, room->block_frames, room->taps);

	ring->inputs = room->inputs;
	ring->frames = 4 * plan->cut[plan->tiers - 1].points;
	ring->samples = pinna_arena_array(&convolver->arena, ring_samples(ring),
					  sizeof(s32));
	if (!ring->samples)
		return -ENOMEM;
	for (i = 0; i < plan->tiers && !err; i++)
		err = pinna_tier_init(&convolver->tier[i], &plan->cut[i], ring,
				      ops);
	return err;
}

void pinna_convolver_release(struct pinna_convolver *convolver)
{
	u32 i;

	for (i = 0; i < convolver->plan.tiers; i++)
		pinna_tier_release(&convolver->tier[i]);
	pinna_free(convolver->arena.memory);
}

static int prepare_tiers(const struct pinna_convolver *convolver,
			 const struct pinna_filter *filter,
			 struct pinna_segments *segments)
{
	u32 i;

	for (i = 0; i < segments->tiers; i++) {
		const struct pinna_tier *tier = &convolver->tier[i];

		segments->of[i] = pinna_segment_create(
			filter, &tier->cut, tier->ops, &tier->twiddles);
		if (!segments->of[i])
			goto err_free;
	}
	return 0;

err_free:
	while (i--)
		pinna_segment_free(segments->of[i]);
	return -ENOMEM;
}

int pinna_convolver_prepare(const struct pinna_convolver *convolver,
			    const struct pinna_filter *filter,
			    struct pinna_segments *segments)
{
	segments->taps = filter->taps;
	segments->tiers = convolver->plan.tiers;
	return prepare_tiers(convolver, filter, segments);
}

int pinna_convolver_prepare_patch(const struct pinna_convolver *convolver,
				  const struct pinna_filter *filter,
				  const struct pinna_patch *patch,
				  struct pinna_segments *segments)
{
	struct pinna_filter start;
	u32 end;
	int err;

	*segments = (struct pinna_segments){};
	do {
		end = pinna_plan_end(&convolver->plan, segments->tiers++,
				     filter->taps);
	} while (end < patch->taps);
	err = pinna_filter_copy_start(&start, filter, end, patch);
	if (err)
		return err;
	/* Each tier thus keeps to the limit on gain, whatever the patches before. */
	err = pinna_filter_check(&start);
	if (!err)
		err = prepare_tiers(convolver, &start, segments);
	pinna_free(start.data);
	return err;
}

void pinna_convolver_offer(struct pinna_convolver *convolver,
			   const struct pinna_segments *segments,
			   struct pinna_garbage **garbage)
{
	u32 i;

	for (i = 0; i < segments->tiers; i++)
		pinna_tier_offer(&convolver->tier[i], segments->of[i], garbage);
	if (segments->taps) {
		convolver->taps = segments->taps;
		convolver->reach = max_t(u32, convolver->reach, segments->taps);
		convolver->waiting = true;
	}
	if (!convolver->ring.time)
		pinna_convolver_reset(convolver, garbage);
}

void pinna_convolver_reset(struct pinna_convolver *convolver,
			   struct pinna_garbage **garbage)
{
	struct pinna_ring *ring = &convolver->ring;
	u32 i;

	for (i = 0; i < convolver->plan.tiers; i++)
		pinna_tier_reset(&convolver->tier[i], garbage);
	if (ring->time)
		memset(ring->samples, 0, ring_samples(ring) * sizeof(s32));
	memset(ring->sound_end, 0, sizeof(ring->sound_end));
	ring->time = 0;
	convolver->sound_end = 0;
	convolver->waiting = false;
	convolver->reach = convolver->taps;
}

/* The output frame from which, in exact arithmetic, all would be zero. */
static u64 tail_end(const struct pinna_convolver *convolver)
{
	return convolver->sound_end ?
		       convolver->sound_end + convolver->reach - 1 :
		       0;
}

/* Whether the block that is coming in holds any sound so far. */
static bool has_sound_waiting(const struct pinna_convolver *convolver)
{
	const struct pinna_ring *ring = &convolver->ring;
	u32 filled = ring->time & (convolver->block_frames - 1);
	u32 input, i;

	for (input = 0; input < ring->inputs; input++) {
		const s32 *samples =
			pinna_ring_at(ring, input, ring->time - filled);

		for (i = 0; i < filled; i++)
			if (samples[i])
				return true;
	}
	return false;
}

bool pinna_convolver_is_quiet(const struct pinna_convolver *convolver,
			      u32 frames)
{
	if (convolver->sound_end &&
	    convolver->ring.time <
		    tail_end(convolver) + convolver->block_frames + frames)
		return false;
	return !has_sound_waiting(convolver);
}

static void note_sound(struct pinna_convolver *convolver,
		       struct pinna_section *section)
{
	struct pinna_ring *ring = &convolver->ring;
	u64 start = ring->time - convolver->block_frames;
	u32 input;

	for (input = 0; input < ring->inputs; input++) {
		const s32 *samples = pinna_ring_at(ring, input, start);
		u32 end = convolver->block_frames;

		pinna_section_spend(section, end / 2);
		if (!convolver->ops->any(samples, end))
			continue;
		while (!samples[end - 1])
			end--;
		ring->sound_end[input] = start + end;
		convolver->sound_end =
			max_t(u64, convolver->sound_end, start + end);
	}
}

/* All tiers fade over the same frames, so the slowest says when they start. */
static void begin_fade(struct pinna_convolver *convolver)
{
	struct pinna_fade fade = { .length_bits = PINNA_FADE_BITS };
	u32 i;

	for (i = 0; i < convolver->plan.tiers; i++) {
		const struct pinna_tier *tier = &convolver->tier[i];

		if (!pinna_segment_is_empty(tier->playing) ||
		    !pinna_segment_is_empty(tier->waiting))
			fade.start = max_t(u64, fade.start,
					   pinna_tier_earliest_change(tier));
	}
	for (i = 0; i < convolver->plan.tiers; i++)
		pinna_tier_begin_fade(&convolver->tier[i], fade);
	convolver->waiting = false;
}

/* A patch does not wait for the slower tiers, and fills whole jobs with its fade. */
static void begin_patch(struct pinna_tier *tier)
{
	struct pinna_fade fade = {
		.start = pinna_tier_earliest_change(tier),
		.length_bits = max_t(u32, PINNA_PATCH_FADE_BITS,
				     __ffs64(tier->cut.points)),
	};

	pinna_tier_begin_fade(tier, fade);
}

static void change_filter(struct pinna_convolver *convolver)
{
	bool fading = false;
	u32 i;

	for (i = 0; i < convolver->plan.tiers; i++) {
		struct pinna_tier *tier = &convolver->tier[i];

		if (tier->waiting && !tier->leaving && !convolver->waiting)
			begin_patch(tier);
		fading |= !!tier->leaving;
	}
	if (fading)
		return;
	if (convolver->waiting)
		begin_fade(convolver);
	else
		convolver->reach = convolver->taps;
}

/* Add the later tiers to the first, and cut the rounding noise after the tail. */
static void gather(struct pinna_convolver *convolver, u32 ear)
{
	const struct pinna_tier *first = &convolver->tier[0];
	u32 frames = convolver->block_frames, i;
	u64 time = convolver->ring.time - frames;
	s64 *sum = pinna_tier_output(first, ear, time);
	u32 heard =
		clamp_t(u64, tail_end(convolver), time, time + frames) - time;

	if (!first->audible[pinna_tier_half(first, time)])
		memset(sum, 0, frames * sizeof(*sum));
	for (i = 1; i < convolver->plan.tiers; i++) {
		const struct pinna_tier *tier = &convolver->tier[i];

		if (tier->audible[pinna_tier_half(tier, time)])
			convolver->ops->add(sum,
					    pinna_tier_output(tier, ear, time),
					    frames);
	}
	if (heard < frames)
		memset(sum + heard, 0, (frames - heard) * sizeof(*sum));
}

static void run_block(struct pinna_convolver *convolver,
		      struct pinna_garbage **garbage)
{
	u32 frames = convolver->block_frames, i;
	struct pinna_section section;

	change_filter(convolver);
	pinna_section_begin(&section, convolver->ops);
	note_sound(convolver, &section);
	for (i = 0; i < convolver->plan.tiers; i++)
		pinna_tier_work(&convolver->tier[i], frames, &section, garbage);
	for (i = 0; i < PINNA_EARS; i++)
		gather(convolver, i);
	pinna_section_end(&section);
}

/* Take in, and give out, frames that lie within one block. */
static void exchange(struct pinna_convolver *convolver, const s32 *const *in,
		     s64 *const out[PINNA_EARS], u32 offset, u32 frames)
{
	struct pinna_ring *ring = &convolver->ring;
	u32 i;

	for (i = 0; i < ring->inputs; i++) {
		s32 *samples = pinna_ring_at(ring, i, ring->time);

		if (in[i])
			memcpy(samples, in[i] + offset, frames * sizeof(s32));
		else
			memset(samples, 0, frames * sizeof(s32));
	}
	for (i = 0; i < PINNA_EARS; i++) {
		if (ring->time < convolver->block_frames)
			memset(out[i] + offset, 0, frames * sizeof(s64));
		else
			memcpy(out[i] + offset,
			       pinna_tier_output(
				       &convolver->tier[0], i,
				       ring->time - convolver->block_frames),
			       frames * sizeof(s64));
	}
	ring->time += frames;
}

void pinna_convolver_run(struct pinna_convolver *convolver,
			 const s32 *const *in, s64 *const out[PINNA_EARS],
			 u32 frames, struct pinna_garbage **garbage)
{
	u32 block = convolver->block_frames;
	u32 done, count;

	for (done = 0; done < frames; done += count) {
		u32 room = block - (convolver->ring.time & (block - 1));

		count = min_t(u32, frames - done, room);
		exchange(convolver, in, out, done, count);
		if (count == room)
			run_block(convolver, garbage);
	}
}
