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

	tier->history =
		pinna_arena_take(arena, spectra * PINNA_SPECTRUM_STRIDE(points),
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
static void tier_add_voices(struct pinna_tier *tier,
			    const struct pinna_segment *segment,
			    enum pinna_role role, u64 first)
{
	const struct pinna_segment *sets[] = { segment, segment->second };
	struct pinna_voice voice = { .segment = segment, .role = role };
	struct pinna_swing_clock clock;

	if (segment->second) {
		clock = pinna_swing_at(&segment->swing, first);
		voice.set = clock.set;
		if (!pinna_swing_is_steady(&clock, tier->cut.points)) {
			voice.swing = &segment->swing;
			voice.segment = sets[voice.set];
			pinna_job_add_voice(tier, voice);
			voice.set ^= 1;
		}
		voice.segment = sets[voice.set];
	}
	pinna_job_add_voice(tier, voice);
}

static void tier_begin_job(struct pinna_tier *tier,
			   struct pinna_garbage **garbage)
{
	u64 first = pinna_tier_output_time(tier, tier->ring->time);

	pinna_job_begin(tier);
	if (first >= tier->fade.start + BIT_ULL(tier->fade.length_bits))
		replace_segment(&tier->leaving, NULL, garbage);

	if (!tier->leaving) {
		tier_add_voices(tier, tier->playing, PINNA_ALONE, first);
	} else if (first + tier->cut.points <= tier->fade.start) {
		tier_add_voices(tier, tier->leaving, PINNA_ALONE, first);
	} else {
		tier_add_voices(tier, tier->leaving, PINNA_FADING_OUT, first);
		tier_add_voices(tier, tier->playing, PINNA_FADING_IN, first);
	}
}

void pinna_tier_work(struct pinna_tier *tier, u32 block_frames,
		     struct pinna_section *section,
		     struct pinna_garbage **garbage)
{
	u32 points = tier->cut.points;
	u32 elapsed = tier->ring->time & (points - 1);
	u64 due;

	if (!elapsed)
		tier_begin_job(tier, garbage);
	due = (u64)tier->job.cost * (elapsed + block_frames) >> __ffs64(points);
	pinna_job_advance(tier, due, section);
}
