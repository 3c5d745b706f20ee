// SPDX-License-Identifier: GPL-2.0-or-later
#include "job.h"
#include "swing.h"
#include "tier.h"

/* Returns the room for the twiddles. */
static struct pinna_complex *tier_lay_out(struct pinna_tier *tier)
{
	size_t spectra = (size_t)tier->cut.partitions * tier->ring->inputs;
	struct pinna_arena *arena = &tier->arena;
	size_t points = tier->cut.points;

	tier->history = pinna_arena_take(
		arena,
		tier->cut.partitions *
			pinna_row_bins(tier->ring->inputs, points),
		sizeof(*tier->history));
	tier->terms = pinna_arena_take(arena, spectra, sizeof(*tier->terms));
	tier->sums =
		pinna_arena_take(arena, points * 2 * PINNA_EARS, sizeof(s64));
	tier->work = pinna_arena_take(arena, points, sizeof(*tier->work));
	tier->out =
		pinna_arena_take(arena, points * 2 * PINNA_EARS, sizeof(s64));
	return pinna_arena_take(arena, points, sizeof(struct pinna_complex));
}

int pinna_tier_init(struct pinna_tier *tier, const struct pinna_cut *cut,
		    const struct pinna_ring *ring, const struct pinna_ops *ops)
{
	while (cut->points < ops->min_points)
		ops = ops->narrower;
	tier->cut = *cut;
	tier->ring = ring;
	tier->ops = ops;

	tier_lay_out(tier);
	if (pinna_arena_alloc(&tier->arena))
		return -ENOMEM;
	pinna_twiddles_init(&tier->twiddles, tier_lay_out(tier), cut->points);
	return 0;
}

void pinna_tier_release(struct pinna_tier *tier)
{
	pinna_segment_free(tier->playing);
	pinna_segment_free(tier->leaving);
	pinna_segment_free(tier->waiting);
	pinna_free(tier->arena.memory);
}

static void replace_segment(struct pinna_segment **place,
			    struct pinna_segment *segment,
			    struct pinna_garbage **garbage)
{
	if (*place)
		pinna_garbage_drop(garbage, &(*place)->garbage);
	*place = segment;
}

void pinna_tier_reset(struct pinna_tier *tier, struct pinna_garbage **garbage)
{
	replace_segment(&tier->leaving, NULL, garbage);
	if (tier->waiting)
		replace_segment(&tier->playing, tier->waiting, garbage);
	tier->waiting = NULL;
	tier->head_start.segment = NULL;
	memset(tier->live, 0, sizeof(tier->live));
	memset(tier->audible, 0, sizeof(tier->audible));
	memset(&tier->job, 0, sizeof(tier->job));
}

void pinna_tier_offer(struct pinna_tier *tier, struct pinna_segment *segment,
		      struct pinna_garbage **garbage)
{
	replace_segment(&tier->waiting, segment, garbage);
}

u64 pinna_tier_earliest_change(const struct pinna_tier *tier)
{
	return pinna_tier_output_time(tier, tier->job.time + tier->cut.points);
}

void pinna_tier_begin_fade(struct pinna_tier *tier, struct pinna_fade fade)
{
	tier->leaving = tier->playing;
	tier->playing = tier->waiting;
	tier->waiting = NULL;
	tier->fade = fade;
}

/* One voice, or two while a swing goes from one of its sets to the other. */
static u32 segment_voices(struct pinna_voice *voices,
			  const struct pinna_segment *segment,
			  enum pinna_role role, u64 first, u32 frames)
{
	struct pinna_swing_clock clock;

	voices[0] = (struct pinna_voice){ .segment = segment, .role = role };
	if (!segment->second_rows)
		return 1;
	clock = pinna_swing_at(&segment->swing, first);
	voices[0].set = clock.set;
	if (pinna_swing_is_steady(&clock, frames))
		return 1;
	voices[0].swing = &segment->swing;
	voices[1] = voices[0];
	voices[1].set ^= 1;
	return 2;
}

static bool tier_has_faded(const struct pinna_tier *tier, u64 first)
{
	return first >= tier->fade.start + BIT_ULL(tier->fade.length_bits);
}

/* Those of the job whose output starts at frame @first. Returns how many. */
static u32 tier_voices(struct pinna_voice voices[PINNA_MAX_VOICES],
		       const struct pinna_tier *tier, u64 first)
{
	u32 points = tier->cut.points, count;

	if (!tier->leaving || tier_has_faded(tier, first))
		return segment_voices(voices, tier->playing, PINNA_ALONE, first,
				      points);
	if (first + points <= tier->fade.start)
		return segment_voices(voices, tier->leaving, PINNA_ALONE, first,
				      points);
	count = segment_voices(voices, tier->leaving, PINNA_FADING_OUT, first,
			       points);
	return count + segment_voices(voices + count, tier->playing,
				      PINNA_FADING_IN, first, points);
}

static void tier_begin_job(struct pinna_tier *tier,
			   struct pinna_garbage **garbage)
{
	u64 first = pinna_tier_output_time(tier, tier->ring->time);
	struct pinna_voice voices[PINNA_MAX_VOICES];

	pinna_job_begin(tier, voices, tier_voices(voices, tier, first));
	if (tier_has_faded(tier, first))
		replace_segment(&tier->leaving, NULL, garbage);
}

static void tier_begin_head_start(struct pinna_tier *tier)
{
	struct pinna_voice voices[PINNA_MAX_VOICES];

	tier_voices(voices, tier, pinna_tier_earliest_change(tier));
	pinna_job_begin_head_start(tier, voices);
}

/* How long a job may take. Its output is first needed a block after its first frame. */
static u32 tier_job_frames(const struct pinna_tier *tier, u32 block_frames)
{
	const struct pinna_cut *cut = &tier->cut;

	return cut->first_tap ?
		       cut->first_tap - cut->points + 2 * block_frames :
		       block_frames;
}

void pinna_tier_work(struct pinna_tier *tier, u32 block_frames,
		     struct pinna_section *section,
		     struct pinna_garbage **garbage)
{
	u32 elapsed = tier->ring->time & (tier->cut.points - 1);
	u32 frames = tier_job_frames(tier, block_frames), due;

	if (!elapsed)
		tier_begin_job(tier, garbage);
	if (elapsed == frames)
		tier_begin_head_start(tier);
	if (elapsed >= frames) {
		elapsed -= frames;
		frames = tier->cut.points - frames;
	}
	due = tier->job.cost;
	if (elapsed + block_frames < frames)
		due = (u32)div_u64((u64)due * (elapsed + block_frames), frames);
	pinna_job_advance(tier, due, section);
}
