/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Carrying a card's capture to one of PulseAudio's outputs, for as long as there is
 * sound. Functions return 0 or a negative errno.
 */
#ifndef PINNA_DESKTOP_PULSE_STREAM_H
#define PINNA_DESKTOP_PULSE_STREAM_H

#include "bridge/drift.h"
#include "card/attachment.h"
#include "card/mixer.h"
#include "desktop/pulse.h"

/**
 * struct carrier - the way from the card to an output; the caller sets the first three, and @audible
 * @attachment: the card
 * @pulse: the server
 * @buffer_ms: how much sound is to wait there
 * @output: its name; carrier_aim() sets it
 * @audible: whether the sound may be played there; else silence is
 * @gate: sees to that
 * @moved_to: where the server has put the stream instead, or empty
 * @drift: steers the card
 * @readings: of the delay, on that output
 * @mean_delay_frames: their mean
 * @delay_frames: what players have been told
 * @pitch: the card's control
 * @capture: the card's PCM, or NULL while it sleeps
 * @stream: to the output
 * @silent_frames: since the last sound; the caller zeroes it while a program plays
 */
struct carrier {
	const struct attachment *attachment;
	struct pulse *pulse;
	u32 buffer_ms;
	char output[OUTPUT_NAME_BYTES];
	bool audible;
	u32 gate;
	char moved_to[OUTPUT_NAME_BYTES];
	struct drift drift;
	u32 readings;
	double mean_delay_frames;
	long delay_frames;
	struct pitch pitch;
	snd_pcm_t *capture;
	pa_stream *stream;
	u64 silent_frames;
};

/* Stops it, and forgets the delay of the last output. */
void carrier_aim(struct carrier *carrier, const char *output);

int carrier_start(struct carrier *carrier, u32 rate);
void carrier_stop(struct carrier *carrier);

/* Waits for a little sound and passes it on. Fails with -ENXIO if the stream has left its output. */
int carrier_step(struct carrier *carrier);

#endif
