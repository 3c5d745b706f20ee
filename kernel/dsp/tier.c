// SPDX-License-Identifier: GPL-2.0-or-later
#include "job.h"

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
			    struct pinna_litter **litter)
{
	if (*place)
		pinna_litter_drop(litter, &(*place)->litter);
	*place = segment;
}

void pinna_tier_reset(struct pinna_tier *tier, struct pinna_litter **litter)
{
	replace_segment(&tier->leaving, NULL, litter);
	if (tier->waiting)
		replace_segment(&tier->playing, tier->waiting, litter);
	tier->waiting = NULL;
	memset(tier->live, 0, sizeof(tier->live));
	memset(tier->audible, 0, sizeof(tier->audible));
	memset(&tier->job, 0, sizeof(tier->job));
}

void pinna_tier_offer(struct pinna_tier *tier, struct pinna_segment *segment,
		      struct pinna_litter **litter)
{
	replace_segment(&tier->waiting, segment, litter);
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

static void tier_begin_job(struct pinna_tier *tier,
			   struct pinna_litter **litter)
{
	u64 first = pinna_tier_output_time(tier, tier->ring->time);
	struct pinna_voice playing = { tier->playing, PINNA_ALONE };
	struct pinna_voice leaving = { tier->leaving, PINNA_ALONE };

	pinna_job_begin(tier);
	if (first >= tier->fade.start + BIT_ULL(tier->fade.length_bits))
		replace_segment(&tier->leaving, NULL, litter);

	if (!tier->leaving) {
		pinna_job_add_voice(tier, playing);
	} else if (first + tier->cut.points <= tier->fade.start) {
		pinna_job_add_voice(tier, leaving);
	} else {
		leaving.role = PINNA_FADING_OUT;
		playing.role = PINNA_FADING_IN;
		pinna_job_add_voice(tier, leaving);
		pinna_job_add_voice(tier, playing);
	}
}

void pinna_tier_work(struct pinna_tier *tier, u32 block_frames,
		     struct pinna_section *section,
		     struct pinna_litter **litter)
{
	u32 points = tier->cut.points;
	u32 elapsed = tier->ring->time & (points - 1);
	u64 due;

	if (!elapsed)
		tier_begin_job(tier, litter);
	due = (u64)tier->job.cost * (elapsed + block_frames) >> __ffs64(points);
	pinna_job_advance(tier, due, section);
}
