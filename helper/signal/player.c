// SPDX-License-Identifier: GPL-2.0-or-later
#include <endian.h>
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "signal/player.h"

#define Q31_ONE 2147483648.0

/* Takes the result of a prepare. */
static int commit(struct player *player, struct pinna_change *const *change,
		  int err)
{
	if (err)
		return failure(
			-err,
			"the engine cannot take the filter: %s; use a smaller one",
			strerror(-err));
	pinna_engine_commit(player->engine, *change);
	pinna_garbage_free(pinna_engine_collect(player->engine));
	return 0;
}

static int commit_filter(struct player *player,
			 const struct player_setup *setup)
{
	u32 flags = PINNA_PREPARE_AFRESH |
		    (setup->bypass ? PINNA_PREPARE_BYPASS : 0);
	struct pinna_change *change;

	player->bypass = setup->bypass;
	player->tail_frames = setup->bypass ? 0 : setup->filter->taps - 1;
	return commit(player, &change,
		      pinna_engine_prepare(player->engine, setup->filter, flags,
					   &change));
}

int player_update(struct player *player, const struct pinna_filter *filter,
		  const struct pinna_patch *patch)
{
	struct pinna_change *change;

	if (player->bypass)
		return 0;
	return commit(player, &change,
		      pinna_engine_prepare_patch(player->engine, filter, patch,
						 &change));
}

int player_init(struct player *player, const struct player_setup *setup)
{
	struct pinna_engine_stats stats;
	int err;

	player->channels = setup->channels;
	memcpy(player->slot, setup->slot, setup->channels);
	pinna_layout_mark_stereo(player->slot, setup->channels);
	player->engine = pinna_engine_create(
		setup->rate, pinna_isa_find(NULL),
		setup->no_dynamics ? PINNA_ENGINE_NO_DYNAMICS : 0);
	if (!player->engine)
		return failure_memory();
	err = setup->filter ? commit_filter(player, setup) : 0;
	if (err)
		return err;
	pinna_engine_get_stats(player->engine, &stats);
	player->latency_frames = stats.latency_frames;
	return 0;
}

static void scale_to_q31(struct player *player, double *samples, u32 count)
{
	for (u32 i = 0; i < count; i++) {
		if (!isfinite(samples[i])) {
			samples[i] = 0;
			player->bad_samples++;
		} else if (fabs(samples[i]) > PLAYER_HEADROOM) {
			samples[i] = copysign(PLAYER_HEADROOM, samples[i]);
			player->clipped_samples++;
		}
		samples[i] *= Q31_ONE;
	}
}

/* Moves what fits 32 bits from @rest to @part; true if there is more. */
static bool take_part(u32 *part, double *rest, u32 count)
{
	bool more = false;

	for (u32 i = 0; i < count; i++) {
		double taken = clamp_t(double, rest[i], S32_MIN, S32_MAX);

		part[i] = htole32((u32)lrint(taken));
		rest[i] -= taken;
		more |= rest[i] != 0;
	}
	return more;
}

/*
 * A sample over full scale goes in as several streams that add up to it, so
 * that the limiter turns it down where a conversion would have clipped it.
 */
static void mix(struct player *player, double *in, u32 frames)
{
	u32 part[PINNA_CHUNK_FRAMES * PINNA_MAX_INPUTS];
	u32 count = frames * player->channels;
	bool more = count > 0;

	scale_to_q31(player, in, count);
	for (bool is_first = true; more; is_first = false) {
		more = take_part(part, in, count);
		if (is_first)
			frames = pinna_bitstream_scan(&player->bitstream, part,
						      PINNA_FORMAT_S32,
						      player->channels, frames);
		pinna_engine_mix(player->engine, player->slot, player->channels,
				 PINNA_FORMAT_S32, part, 0, frames);
	}
}

void player_run(struct player *player, s32 *out, double *in, u32 frames)
{
	if (in)
		mix(player, in, frames);
	pinna_engine_run(player->engine, out, frames);
}
