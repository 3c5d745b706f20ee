// SPDX-License-Identifier: GPL-2.0-or-later
#include "engine.h"
#include "fixed.h"
#include "limiter.h"
#include "relay.h"

/**
 * struct pinna_engine - an engine
 * @ops: the instruction set
 * @rate: in Hz
 * @flags: PINNA_ENGINE_*
 * @has_run: since it was made or reset
 * @latest: the branch of the last commit. The loader side may read it, as only
 *	a commit changes it, and only a later commit lets it be dropped.
 * @garbage: what it is done with
 * @bus: the mix
 * @relay: the filter
 * @wide: the filter's output
 * @compressor: the compressor
 * @limiter: the limiter
 * @master: each ear's level
 * @meter: of the bus and the output
 */
struct pinna_engine {
	const struct pinna_ops *ops;
	u32 rate;
	u32 flags;
	bool has_run;
	struct pinna_branch *latest;
	struct pinna_garbage *garbage;

	struct pinna_bus bus;
	struct pinna_relay relay;
	s64 wide[PINNA_EARS][PINNA_CHUNK_FRAMES];
	struct pinna_compressor compressor;
	struct pinna_limiter limiter;
	struct pinna_glide master[PINNA_EARS];
	struct pinna_peak_meter meter;
};

/**
 * struct pinna_change - a filter on its way to the audio side
 * @garbage: to be dropped by
 * @branch: where it will play: the engine's latest, or a new one
 * @segments: the filter
 * @compressor: what goes with it, unless it is a patch
 * @downmix: the filter that is played, if it is the downmix
 * @downmix_taps: its taps
 */
struct pinna_change {
	struct pinna_garbage garbage;
	struct pinna_branch *branch;
	struct pinna_segments segments;
	struct pinna_compressor_setup compressor;
	struct pinna_filter downmix;
	s32 downmix_taps[PINNA_MAX_INPUTS * PINNA_EARS];
};

struct pinna_engine *pinna_engine_create(u32 rate, const struct pinna_isa *isa,
					 u32 flags)
{
	struct pinna_engine *engine = pinna_zalloc(sizeof(*engine));
	struct pinna_change *change;
	u32 i;

	if (!engine)
		return NULL;
	engine->ops = isa->ops;
	engine->rate = rate;
	engine->flags = flags;
	pinna_compressor_init(&engine->compressor, rate);
	pinna_limiter_init(&engine->limiter, rate);
	for (i = 0; i < PINNA_SLOT_SPEAKERS; i++)
		pinna_engine_set_level(engine, i, PINNA_LEVEL_UNITY);
	for (i = 0; i < PINNA_EARS; i++)
		pinna_engine_set_master(engine, i, PINNA_LEVEL_UNITY);

	if (pinna_engine_prepare(engine, NULL, PINNA_PREPARE_AFRESH, &change)) {
		pinna_free(engine);
		return NULL;
	}
	pinna_engine_commit(engine, change);
	pinna_garbage_free(pinna_engine_collect(engine));
	return engine;
}

void pinna_engine_free(struct pinna_engine *engine)
{
	if (!engine)
		return;
	pinna_garbage_free(engine->garbage);
	pinna_relay_release(&engine->relay);
	pinna_free(engine);
}

static void change_free_garbage(struct pinna_garbage *garbage)
{
	pinna_free(container_of(garbage, struct pinna_change, garbage));
}

static int change_fill(struct pinna_change *change,
		       const struct pinna_engine *engine,
		       const struct pinna_filter *filter, u32 flags)
{
	const struct pinna_filter *room = filter ? filter : &change->downmix;
	int err;

	if (filter) {
		err = pinna_compressor_prepare(&change->compressor,
					       &filter->drc, engine->rate);
		if (err)
			return err;
	}
	if (!filter || (flags & PINNA_PREPARE_BYPASS)) {
		pinna_layout_downmix(&change->downmix, change->downmix_taps,
				     filter);
		filter = &change->downmix;
	}

	if (!(flags & PINNA_PREPARE_AFRESH) &&
	    pinna_branch_fits(engine->latest, room))
		change->branch = engine->latest;
	else
		change->branch = pinna_branch_create(room, engine->ops);
	if (!change->branch)
		return -ENOMEM;

	err = pinna_convolver_prepare(&change->branch->convolver, filter,
				      &change->segments);
	if (err && change->branch != engine->latest)
		pinna_branch_free(change->branch);
	return err;
}

static struct pinna_change *change_create(void)
{
	struct pinna_change *change = pinna_zalloc(sizeof(*change));

	if (change)
		change->garbage.free = change_free_garbage;
	return change;
}

int pinna_engine_prepare(const struct pinna_engine *engine,
			 const struct pinna_filter *filter, u32 flags,
			 struct pinna_change **change)
{
	bool checked = !filter || (flags & PINNA_PREPARE_CHECKED);
	int err = checked ? 0 : pinna_filter_check(filter);

	if (err)
		return err;
	*change = change_create();
	err = *change ? change_fill(*change, engine, filter, flags) : -ENOMEM;
	if (err)
		pinna_free(*change);
	return err;
}

int pinna_engine_prepare_patch(const struct pinna_engine *engine,
			       const struct pinna_filter *filter,
			       const struct pinna_patch *patch,
			       struct pinna_change **change)
{
	int err = pinna_filter_check_patch(filter, patch->taps);

	if (err)
		return err;
	*change = change_create();
	if (!*change)
		return -ENOMEM;
	(*change)->branch = engine->latest;
	err = pinna_convolver_prepare_patch(&engine->latest->convolver, filter,
					    patch, &(*change)->segments);
	if (err)
		pinna_free(*change);
	return err;
}

void pinna_engine_commit(struct pinna_engine *engine,
			 struct pinna_change *change)
{
	struct pinna_branch *branch = change->branch;

	pinna_convolver_offer(&branch->convolver, &change->segments,
			      &engine->garbage);
	if (branch != engine->latest)
		pinna_relay_offer(&engine->relay, branch, &engine->garbage);
	engine->latest = branch;
	if (change->segments.taps)
		pinna_compressor_set(&engine->compressor, &change->compressor);
	if (!engine->has_run) {
		pinna_relay_reset(&engine->relay, &engine->garbage);
		pinna_compressor_reset(&engine->compressor);
	}
	pinna_garbage_drop(&engine->garbage, &change->garbage);
}

struct pinna_garbage *pinna_engine_collect(struct pinna_engine *engine)
{
	struct pinna_garbage *garbage = engine->garbage;

	engine->garbage = NULL;
	return garbage;
}

bool pinna_engine_has_garbage(const struct pinna_engine *engine)
{
	return engine->garbage;
}

void pinna_engine_mix(struct pinna_engine *engine, const u8 *slot, u32 channels,
		      enum pinna_format format, const void *src,
		      u32 offset_frames, u32 frames)
{
	struct pinna_channel channel = { .first = src,
					 .format = format,
					 .channels = channels };
	u32 i;

	for (i = 0; i < channels; i++) {
		pinna_bus_mix(&engine->bus, slot[i], &channel, offset_frames,
			      frames);
		channel.first += pinna_format_bytes(format);
	}
}

static void saturate(s32 *out, s64 *const wide[PINNA_EARS], u32 frames)
{
	u32 ear, i;

	for (i = 0; i < frames; i++)
		for (ear = 0; ear < PINNA_EARS; ear++)
			*out++ = (s32)clamp_t(s64, wide[ear][i], -S32_MAX,
					      S32_MAX);
}

void pinna_engine_run(struct pinna_engine *engine, s32 *out, u32 frames)
{
	s64 *const wide[PINNA_EARS] = { engine->wide[0], engine->wide[1] };
	u32 ear;

	engine->has_run = true;
	pinna_bus_run_levels(&engine->bus, frames);
	pinna_relay_run(&engine->relay, &engine->bus, wide, frames,
			&engine->garbage);

	if (engine->flags & PINNA_ENGINE_NO_DYNAMICS) {
		saturate(out, wide, frames);
	} else {
		pinna_compressor_run(&engine->compressor, wide, frames);
		pinna_limiter_run(&engine->limiter, out, wide, frames);
	}
	for (ear = 0; ear < PINNA_EARS; ear++)
		pinna_glide_run(&engine->master[ear], out + ear, PINNA_EARS,
				frames, S32_MAX);
	pinna_peak_meter_run(&engine->meter, &engine->bus, out, frames,
			     engine->rate);
	pinna_bus_clear(&engine->bus);
}

static u32 dynamics_delay(const struct pinna_engine *engine)
{
	if (engine->flags & PINNA_ENGINE_NO_DYNAMICS)
		return 0;
	return pinna_limiter_delay(&engine->limiter);
}

bool pinna_engine_is_quiet(const struct pinna_engine *engine)
{
	return pinna_relay_is_quiet(&engine->relay, dynamics_delay(engine));
}

void pinna_engine_reset(struct pinna_engine *engine)
{
	u32 i;

	pinna_bus_clear(&engine->bus);
	if (!engine->has_run)
		return;
	engine->has_run = false;
	pinna_relay_reset(&engine->relay, &engine->garbage);
	pinna_compressor_reset(&engine->compressor);
	pinna_limiter_reset(&engine->limiter);
	memset(&engine->meter, 0, sizeof(engine->meter));
	for (i = 0; i < PINNA_BUS_LEVELS; i++)
		pinna_glide_finish(&engine->bus.level[i]);
	for (i = 0; i < PINNA_EARS; i++)
		pinna_glide_finish(&engine->master[i]);
}

static void engine_glide(const struct pinna_engine *engine,
			 struct pinna_glide *glide, s32 level)
{
	pinna_glide_to(glide, level);
	if (!engine->has_run)
		pinna_glide_finish(glide);
}

void pinna_engine_set_level(struct pinna_engine *engine, u32 slot, s32 level)
{
	engine_glide(engine, &engine->bus.level[slot], level);
	if (slot <= PINNA_SLOT_FR)
		engine_glide(engine,
			     &engine->bus.level[PINNA_SLOT_SPEAKERS + slot],
			     level);
}

void pinna_engine_set_master(struct pinna_engine *engine, u32 ear, s32 level)
{
	engine_glide(engine, &engine->master[ear], level);
}

void pinna_engine_switch_compressor(struct pinna_engine *engine, bool on)
{
	pinna_compressor_switch(&engine->compressor, on);
	if (!engine->has_run)
		pinna_compressor_reset(&engine->compressor);
}

void pinna_engine_get_stats(const struct pinna_engine *engine,
			    struct pinna_engine_stats *stats)
{
	stats->block_frames = engine->latest->convolver.block_frames;
	stats->latency_frames = stats->block_frames + dynamics_delay(engine);
	stats->limiter_gain = engine->limiter.state.to;
	stats->limited_frames = engine->limiter.limited_frames;
	pinna_compressor_get_stats(&engine->compressor, &stats->compressor);
	pinna_peak_meter_read(&engine->meter, &stats->peaks);
}
