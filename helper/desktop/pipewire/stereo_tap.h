/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Tells stereo programs from the others, which PipeWire has mixed by the time that they reach
 * the sink. While both kinds play, the stereo ones are linked to a small node of ours as well,
 * so that their share of the sink's front pair is known. The session manager's links, and the
 * sink's monitor, stay as they are.
 */
#ifndef PINNA_DESKTOP_PIPEWIRE_STEREO_TAP_H
#define PINNA_DESKTOP_PIPEWIRE_STEREO_TAP_H

#include <stdatomic.h>

#include "desktop/pipewire/graph.h"

#define TAP_SIDES 2
#define TAP_MAX_LINKS 256

/**
 * enum tap_mode - what the sink's front pair carries
 * @TAP_NO_STEREO: no stereo program, or none that the filter has inputs for
 * @TAP_ONLY_STEREO: nothing else
 * @TAP_MIXED: both kinds
 */
enum tap_mode {
	TAP_NO_STEREO,
	TAP_ONLY_STEREO,
	TAP_MIXED,
};

/**
 * struct tap_link - a link that we have made
 * @serial: of the link that it copies, or of the port that it leads to
 * @proxy: destroying this removes it
 * @wanted: still, as of the last look at the graph
 */
struct tap_link {
	u64 serial;
	struct pw_proxy *proxy;
	bool wanted;
};

/**
 * struct stereo_tap - the node and its links; zeroed at first, and it must not move
 * @channels: how many of the sink's it takes, which the owner sets: the front pair, or all if
 *	the server spreads stereo over them
 * @position: PipeWire's name for each; likewise
 * @mode: an &enum tap_mode
 * @node: exists only for TAP_MIXED
 * @listener: to that
 * @input: its port for each channel
 * @output: plays silence into the sink, which makes the node run first in each cycle
 * @link: its links
 * @links: how many
 * @takes_all: the whole front pair went to stereo in the last cycle
 * @cycle_ns: the time of the cycle in which it last had them all
 * @frames: how many it had
 * @samples: and those
 *
 * The real-time thread has the last four to itself.
 */
struct stereo_tap {
	u32 channels;
	const u32 *position;
	atomic_int mode;
	struct pw_filter *node;
	struct spa_hook listener;
	void *input[PINNA_SLOT_SPEAKERS], *output;
	struct tap_link link[TAP_MAX_LINKS];
	u32 links;
	bool takes_all;
	u64 cycle_ns;
	u32 frames;
	float samples[PINNA_SLOT_SPEAKERS][PINNA_MAX_STEP_FRAMES];
};

/* Suits the tap to those who play into @sink. If it cannot, stereo plays from the front pair. */
void stereo_tap_follow(struct stereo_tap *tap, const struct graph *graph,
		       const struct object *sink);

/* Leaves stereo in the front pair. */
void stereo_tap_close(struct stereo_tap *tap);

/**
 * stereo_tap_begin() - find the stereo in this cycle, in the real-time thread
 * @tap: the tap
 * @clock: of the graph, or NULL
 * @rate: of the sink
 * @frames: that the sink has got
 *
 * Return: TAP_MIXED if stereo is in @tap->samples, or else whether it is all or nothing.
 */
enum tap_mode stereo_tap_begin(struct stereo_tap *tap,
			       const struct spa_io_clock *clock, u32 rate,
			       u32 frames);

#endif
