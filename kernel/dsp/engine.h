/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The engine: streams -> bus -> speaker levels -> N x 2 FIR -> compressor
 * -> limiter -> master.
 *
 * It takes no locks, and has two sides. The *audio* calls never allocate, free
 * or sleep, and the caller runs them one at a time. The *loader* calls may do
 * all three; the caller runs them one at a time too, but beside audio calls.
 * A filter goes from one side to the other like this:
 *
 *	change = pinna_engine_prepare()		loader: slow, and may fail
 *	pinna_engine_commit(change)		audio: swaps pointers
 *	garbage = pinna_engine_collect()	audio
 *	pinna_garbage_free(garbage)		anywhere that may sleep
 *
 * The prepare and its commit count as one loader call. The output does not
 * depend on how the input is cut into calls, nor on the instruction set.
 */
#ifndef PINNA_DSP_ENGINE_H
#define PINNA_DSP_ENGINE_H

#include "bus.h"
#include "compressor.h"
#include "filter.h"
#include "garbage.h"
#include "isa.h"
#include "layout.h"
#include "meter.h"

/* Play the downmix in the filter's place, but keep its inputs and history. */
#define PINNA_PREPARE_BYPASS (1U << 0)
/* Nothing plays, so there is no history worth keeping: fit it to the filter. */
#define PINNA_PREPARE_AFRESH (1U << 1)
/* The caller has checked its shape and its sums. */
#define PINNA_PREPARE_CHECKED (1U << 2)

/* No compressor or limiter: the output merely saturates. For files only. */
#define PINNA_ENGINE_NO_DYNAMICS (1U << 0)

struct pinna_engine;
struct pinna_change;

/**
 * struct pinna_engine_stats - what the engine is doing
 * @block_frames: the block size in use
 * @latency_frames: from input to output, without the filter's own delay
 * @limiter_gain: the present gain, Q30
 * @limited_frames: frames turned down since the engine was made
 * @compressor: its state
 * @peaks: recent levels
 */
struct pinna_engine_stats {
	u32 block_frames;
	u32 latency_frames;
	u32 limiter_gain;
	u64 limited_frames;
	struct pinna_compressor_stats compressor;
	struct pinna_peaks peaks;
};

/**
 * pinna_engine_create() - make an engine that plays the downmix (loader)
 * @rate: in Hz; sets time constants
 * @isa: from pinna_isa_find()
 * @flags: PINNA_ENGINE_*
 *
 * Return: the engine, or NULL for lack of memory.
 */
struct pinna_engine *pinna_engine_create(u32 rate, const struct pinna_isa *isa,
					 u32 flags);

/**
 * pinna_engine_free() - free an engine and all that it holds (loader)
 * @engine: the engine, or NULL
 */
void pinna_engine_free(struct pinna_engine *engine);

/**
 * pinna_engine_prepare() - check a filter and make it ready to play (loader)
 * @engine: the engine; not changed
 * @filter: the filter, not needed afterwards; NULL for the downmix
 * @flags: PINNA_PREPARE_*
 * @change: receives what must go to pinna_engine_commit()
 *
 * Return: 0, -ENOMEM, or an error of pinna_filter_check().
 */
int pinna_engine_prepare(const struct pinna_engine *engine,
			 const struct pinna_filter *filter, u32 flags,
			 struct pinna_change **change);

/**
 * pinna_engine_prepare_patch() - the same for new first taps alone (loader)
 * @engine: the engine; its last commit was for @filter, not bypassed
 * @filter: with any earlier patches, or at least those longer than this one
 * @patch: not needed afterwards
 * @change: receives what must go to pinna_engine_commit()
 *
 * Return: 0, -ENOMEM, or an error that &struct pinna_update documents.
 */
int pinna_engine_prepare_patch(const struct pinna_engine *engine,
			       const struct pinna_filter *filter,
			       const struct pinna_patch *patch,
			       struct pinna_change **change);

/**
 * pinna_engine_commit() - fade to a prepared filter (audio)
 * @engine: the engine
 * @change: consumed
 *
 * An engine that has not run since it was made or reset takes it at once.
 * Otherwise it waits for any fade under way, replacing one that still waits.
 */
void pinna_engine_commit(struct pinna_engine *engine,
			 struct pinna_change *change);

/**
 * pinna_engine_collect() - take away what the engine is done with (audio)
 * @engine: the engine
 *
 * Return: a list for pinna_garbage_free(), or NULL.
 */
struct pinna_garbage *pinna_engine_collect(struct pinna_engine *engine);

/**
 * pinna_engine_has_garbage() - whether there is anything to collect (audio)
 * @engine: the engine
 *
 * Return: true after a commit, and again when its fade has ended.
 */
bool pinna_engine_has_garbage(const struct pinna_engine *engine);

/**
 * pinna_engine_mix() - add a stream's audio to the next run (audio)
 * @engine: the engine
 * @slot: the slot of each channel, after pinna_layout_settle()
 * @channels: how many
 * @format: of @src
 * @src: interleaved frames
 * @offset_frames: where in the run they start
 * @frames: how many; they must end within the run
 */
void pinna_engine_mix(struct pinna_engine *engine, const u8 *slot, u32 channels,
		      enum pinna_format format, const void *src,
		      u32 offset_frames, u32 frames);

/**
 * pinna_engine_run() - process what was mixed, or else silence (audio)
 * @engine: the engine
 * @out: receives interleaved stereo, Q31
 * @frames: at most PINNA_CHUNK_FRAMES
 *
 * In the kernel this opens short vector sections, so it needs task context.
 */
void pinna_engine_run(struct pinna_engine *engine, s32 *out, u32 frames);

/**
 * pinna_engine_is_quiet() - whether the last sound has left the engine (audio)
 * @engine: the engine
 *
 * Return: true if silence in would give nothing but silence out.
 */
bool pinna_engine_is_quiet(const struct pinna_engine *engine);

/**
 * pinna_engine_reset() - forget all audio, and finish all fades at once (audio)
 * @engine: the engine
 *
 * It then gives the same bits as a new one with the same filter and levels.
 * Costs nothing if the engine has not run since the last reset.
 */
void pinna_engine_reset(struct pinna_engine *engine);

/**
 * pinna_engine_set_level() - glide to a level for one speaker (audio)
 * @engine: the engine
 * @slot: below PINNA_SLOT_SPEAKERS; stereo goes with the front pair
 * @level: Q28, from 0 to the level of PINNA_LEVEL_MAX_CDB
 */
void pinna_engine_set_level(struct pinna_engine *engine, u32 slot, s32 level);

/**
 * pinna_engine_set_master() - glide to a level for one ear (audio)
 * @engine: the engine
 * @ear: 0 for the left
 * @level: Q28, from 0 to PINNA_LEVEL_UNITY
 *
 * It comes after the limiter, so that no filter can be louder than it allows.
 */
void pinna_engine_set_master(struct pinna_engine *engine, u32 ear, s32 level);

/**
 * pinna_engine_switch_compressor() - turn it on, as it is at first, or off (audio)
 * @engine: the engine
 * @on: which
 */
void pinna_engine_switch_compressor(struct pinna_engine *engine, bool on);

/**
 * pinna_engine_get_stats() - read the engine's state (audio)
 * @engine: the engine
 * @stats: receives it
 */
void pinna_engine_get_stats(const struct pinna_engine *engine,
			    struct pinna_engine_stats *stats);

#endif
