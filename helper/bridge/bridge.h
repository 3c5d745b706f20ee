/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Carrying a card's capture to another device. Functions return 0 or a negative errno. */
#ifndef PINNA_BRIDGE_BRIDGE_H
#define PINNA_BRIDGE_BRIDGE_H

#include "base/wait.h"
#include "bridge/drift.h"
#include "bridge/feedback_guard.h"
#include "card/attachment.h"
#include "card/mixer.h"
#include "card/stereo_pcm.h"

/**
 * struct bridge - a bridge; it is waiting while @sink is closed
 * @card: the source, which must outlive it
 * @device: alsa-lib's name for the sink; borrowed
 * @rate: the card's, which cannot change while @capture is open
 * @wanted_frames: the buffering that was asked for
 * @capture: the card's capture PCM
 * @attachment: wakes it, and tells players of its latency
 * @pitch: the card's pitch control
 * @sink: the device
 * @drift: the controller
 * @guard: the watch for a loop, or NULL while there can be none
 * @looped: the sound has come back, which no waiting will cure
 * @asleep: nothing plays, and both ends are stopped
 * @quiet_frames: read since the last sound, or the last stream
 * @unchecked_frames: read since the routes were last looked at
 * @stalled_frames: read since the sink last took any
 * @latency_frames: from the capture to the ear, as far as the device tells
 * @xruns: how often sound was lost because one end was late
 */
struct bridge {
	const struct card *card;
	const char *device;
	u32 rate;
	u32 wanted_frames;
	snd_pcm_t *capture;
	struct attachment attachment;
	struct pitch pitch;
	struct stereo_pcm sink;
	struct drift drift;
	struct feedback_guard *guard;
	bool looped;
	bool asleep;
	u64 quiet_frames;
	u32 unchecked_frames;
	u32 stalled_frames;
	long latency_frames;
	u64 xruns;
};

/**
 * bridge_open() - take the capture, and start to play
 * @bridge: zeroed; receives it
 * @card: open for writing
 * @device: any playback device of alsa-lib
 * @buffer_ms: how much sound to keep between the two
 * @wait: whether to wait for a device that cannot be used yet, or to fail
 *
 * Return: 0 or a negative errno; -ELOOP if @device leads back to @card.
 */
int bridge_open(struct bridge *bridge, const struct card *card,
		const char *device, u32 buffer_ms, bool wait);

/*
 * Waits for sound and passes it on, or tries the device again; a signal cuts the
 * wait short, and so do @stop and @timeout_ms, which is -1 for none. Fails only if the card has gone or the sound comes back to it.
 */
int bridge_step(struct bridge *bridge, int timeout_ms,
		const volatile sig_atomic_t *stop);

void bridge_release(struct bridge *bridge);
DEFINE_FREE(bridge, struct bridge, bridge_release(&_T))

#endif
