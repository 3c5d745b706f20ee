/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The card's engine, driven from memory: floating-point frames in, Q31 out. */
#ifndef PINNA_SIGNAL_PLAYER_H
#define PINNA_SIGNAL_PLAYER_H

#include "base/cleanup.h"
#include "dsp/sample.h"
#include "dsp/engine.h"

/* A float sample may be this many times full scale; the engine's bus holds it. */
#define PLAYER_HEADROOM 8

/**
 * struct player_setup - what a player plays
 * @filter: the filter, or NULL for the downmix of a card that has none
 * @bypass: as with the card's surround switch off
 * @no_dynamics: leave out the compressor and the limiter
 * @rate: in Hz
 * @channels: of the input, at most PINNA_MAX_INPUTS
 * @slot: of each, after pinna_layout_settle()
 */
struct player_setup {
	const struct pinna_filter *filter;
	bool bypass;
	bool no_dynamics;
	u32 rate;
	u32 channels;
	const u8 *slot;
};

/**
 * struct player - a fresh engine with one stream
 * @engine: the engine
 * @bypass: as it was set up
 * @channels: of the stream
 * @slot: of each
 * @latency_frames: by which the output lags
 * @tail_frames: by which the filter lengthens the input
 * @bitstream: whether the input is one
 * @bad_samples: how many were not finite, and played as silence
 * @clipped_samples: how many were past PLAYER_HEADROOM
 */
struct player {
	struct pinna_engine *engine;
	bool bypass;
	u32 channels;
	u8 slot[PINNA_MAX_INPUTS];
	u32 latency_frames;
	u32 tail_frames;
	struct pinna_bitstream bitstream;
	u64 bad_samples;
	u64 clipped_samples;
};

/* Returns 0 or a negative errno. */
int player_init(struct player *player, const struct player_setup *setup);

/**
 * player_run() - process some frames
 * @player: the player
 * @out: receives interleaved stereo, Q31
 * @in: interleaved, full scale at 1, and overwritten; NULL for silence. Samples
 *	that came from integers reach the engine as those integers.
 * @frames: at most PINNA_CHUNK_FRAMES
 */
void player_run(struct player *player, s32 *out, double *in, u32 frames);

/* Gives the player's @filter new first taps, as the card would. Returns 0 or a negative errno. */
int player_update(struct player *player, const struct pinna_filter *filter,
		  const struct pinna_patch *patch);

DEFINE_FREE(player, struct player, pinna_engine_free(_T.engine))

#endif
