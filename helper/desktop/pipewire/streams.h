/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A sink and a stream, as in PipeWire's own loopback, with a step of the card between
 * them in each cycle. Functions return 0 or a negative errno.
 */
#ifndef PINNA_DESKTOP_PIPEWIRE_STREAMS_H
#define PINNA_DESKTOP_PIPEWIRE_STREAMS_H

#include <spa/param/latency-utils.h>
#include <stdatomic.h>

#include "card/attachment.h"
#include "desktop/pipewire/stereo_tap.h"

/**
 * struct streams - a link's nodes; it must not move
 * @attachment: the card
 * @core: the connection
 * @name: of the sink
 * @sink: what programs play into
 * @output: plays the card's sound
 * @waker: plays silence into @sink, so that the graph runs; or NULL
 * @listener: to each of the three
 * @speakers: a bit for the slot of each of the sink's channels
 * @channels: how many it has; a step has the two of stereo after them
 * @position: PipeWire's name for each
 * @played: a bit for each such name that a program plays
 * @has_stereo: the filter has inputs for stereo
 * @tap: finds what is for those
 * @cycle: the graph's clock, or NULL
 * @request: the next step, but for its length and delay
 * @ready_frames: in @out, from this cycle's step
 * @audible: whether that may be played
 * @at_once: @gate is to follow that without a fade
 * @gate: sees to it
 * @latency_frames: the engine's
 * @behind: the latency from @output to the ear
 * @level: what the sink's volume shows; it is never applied
 * @level_news: someone else has set that; the reader clears it
 * @closing: the nodes are meant to go
 * @err: why a node has failed, or 0
 * @in: a step's input
 * @out: and its output
 *
 * The real-time thread has @request, @ready_frames, @gate, @in and @out to itself.
 */
struct streams {
	const struct attachment *attachment;
	struct pw_core *core;
	char name[64];
	struct pw_stream *sink, *output, *waker;
	struct spa_hook listener[3];
	u64 speakers;
	u32 channels;
	u32 position[PINNA_SLOT_SPEAKERS];
	_Atomic u64 played;
	bool has_stereo;
	struct stereo_tap tap;
	struct spa_io_position *_Atomic cycle;
	struct pinna_step request;
	u32 ready_frames;
	atomic_bool audible;
	atomic_bool at_once;
	u32 gate;
	u32 latency_frames;
	struct spa_latency_info behind;
	struct loudness level;
	bool level_news;
	bool closing;
	int err;
	s32 in[PINNA_MAX_STEP_FRAMES * PINNA_MAX_STEP_CHANNELS];
	s32 out[PINNA_MAX_STEP_FRAMES * PINNA_EARS];
};

/*
 * Makes the nodes suit the card that gave @status; they are made anew if it has
 * another rate or more speakers. @attachment and @core are set by the caller.
 */
int streams_follow(struct streams *streams, const struct pinna_status *status);
void streams_close(struct streams *streams);

/* Keeps the graph running although no program plays into the sink, or lets it stop. */
int streams_keep_awake(struct streams *streams, bool awake);

/* Without @fade, not a frame more is played if it is not @audible. */
void streams_set_audible(struct streams *streams, bool audible, bool fade);

/* Takes note of which channels the programs play into the sink. */
void streams_expect(struct streams *streams, const struct graph *graph);

void streams_show_level(struct streams *streams, struct loudness level);

#endif
