// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <poll.h>

#include "base/error.h"
#include "bridge/bridge.h"
#include "bridge/capture.h"
#include "bridge/loop.h"

#define RETRY_MS 500
#define CHECKS_PER_SEC 2

/* A device that takes nothing for so long is closed and opened again. */
#define STALL_S 5

static int refuse_loop(struct bridge *bridge, const char *how)
{
	bridge->looped = true;
	return failure(
		ELOOP,
		"%s: %s %s, which would feed the card into itself; name the headphones' own device",
		bridge->device, how, bridge->card->device);
}

/* Routes can change at any time, so this is asked again and again. */
static int check_card(struct bridge *bridge)
{
	struct pinna_status status;
	int err = attachment_read_news(&bridge->attachment, &status);

	if (err)
		return err;
	if (status.streams)
		bridge->quiet_frames = 0;
	if (status.flags & PINNA_STATUS_ROUTED)
		return failure(
			EBUSY,
			"%s: has a direct route, which sets its clock; run pinna route off",
			bridge->card->device);
	return 0;
}

static int check_loop(struct bridge *bridge, enum loop_risk *risk)
{
	*risk = loop_risk(bridge->card, bridge->sink.pcm);
	return *risk == LOOP_CERTAIN ? refuse_loop(bridge, "leads to") : 0;
}

/* The buffer outlasts the backlog at which the controller skips. */
static int configure_capture(struct bridge *bridge)
{
	return capture_configure(bridge->capture, bridge->card, &bridge->drift,
				 2 * bridge->drift.target_frames +
					 bridge->rate / 2);
}

/* Starts both ends with nothing of the past in them. */
static int restart(struct bridge *bridge)
{
	int err;

	drift_restart(&bridge->drift);
	bridge->stalled_frames = 0;
	bridge->quiet_frames = 0;
	bridge->asleep = false;
	/* So that the first reading is passed on to the players. */
	bridge->unchecked_frames = bridge->rate;
	err = capture_prepare(bridge->capture, bridge->card);
	if (err)
		return err;
	err = stereo_pcm_start(&bridge->sink, bridge->drift.target_frames);
	if (err)
		return stereo_pcm_failure(&bridge->sink, "play", err);
	return capture_start(bridge->capture, bridge->card);
}

static int connect_sink(struct bridge *bridge)
{
	struct stereo_pcm *sink = &bridge->sink;
	u32 wanted = bridge->wanted_frames;
	enum loop_risk risk = LOOP_NONE;
	int err = check_card(bridge);

	if (!err)
		err = stereo_pcm_open(sink, bridge->device);
	if (!err)
		err = check_loop(bridge, &risk);
	if (!err)
		err = stereo_pcm_configure(sink, bridge->rate,
					   drift_ask_period(bridge->rate,
							    wanted),
					   drift_ask_buffer(wanted));
	if (err)
		return err;
	drift_plan(&bridge->drift, bridge->rate, wanted,
		   sink->params.period_frames, sink->params.buffer_frames);
	if (risk == LOOP_POSSIBLE) {
		bridge->guard = feedback_guard_new(bridge->rate,
						   bridge->drift.target_frames);
		if (!bridge->guard)
			return -ENOMEM;
	}
	err = configure_capture(bridge);
	return err ? err : restart(bridge);
}

/* After a failure: lets go of the device and the clock. Fails if waiting is no use. */
static int stand_by(struct bridge *bridge, int err)
{
	stereo_pcm_close(&bridge->sink);
	feedback_guard_free(no_free_ptr(bridge->guard));
	snd_pcm_drop(bridge->capture);
	if (bridge->looped)
		return err;
	if (snd_pcm_state(bridge->capture) == SND_PCM_STATE_DISCONNECTED ||
	    snd_card_get_index(bridge->card->id) < 0)
		return failure(ENODEV,
			       "%s: the card has gone; run pinna doctor",
			       bridge->card->device);
	return pitch_set(&bridge->pitch, bridge->pitch.found);
}

static int begin_to_wait(struct bridge *bridge, int err)
{
	err = stand_by(bridge, err);
	if (!err)
		notice("waiting: %s", failure_message());
	return err;
}

int bridge_open(struct bridge *bridge, const struct card *card,
		const char *device, u32 buffer_ms, bool wait)
{
	struct pinna_status status;
	int err = capture_open(&bridge->capture, card);

	if (!err)
		err = card_status(card, &status);
	if (!err)
		err = pitch_open(&bridge->pitch, card);
	if (!err)
		err = attachment_open(&bridge->attachment, card);
	if (err)
		return err;
	bridge->card = card;
	bridge->device = device;
	bridge->rate = status.rate;
	bridge->wanted_frames = (u64)buffer_ms * status.rate / 1000;
	err = connect_sink(bridge);
	return err && wait ? begin_to_wait(bridge, err) : err;
}

/* This and the next two return alsa-lib's answer, and record no message. */
static int take_reading(struct bridge *bridge, struct drift_reading *reading)
{
	snd_pcm_sframes_t size =
		(snd_pcm_sframes_t)bridge->sink.params.buffer_frames;
	snd_pcm_sframes_t room, delay;
	int err = capture_take_reading(bridge->capture, reading);

	if (err)
		return err;
	room = snd_pcm_avail(bridge->sink.pcm);
	if (room < 0)
		return (int)room;
	/* Some plugins tell of an underrun only in one of these ways. */
	if (room > size ||
	    snd_pcm_state(bridge->sink.pcm) == SND_PCM_STATE_XRUN)
		return -EPIPE;
	reading->room = room;
	reading->queued = size - room;
	if (snd_pcm_delay(bridge->sink.pcm, &delay) < 0)
		delay = reading->queued;
	bridge->latency_frames = reading->ready + reading->due + delay;
	return 0;
}

static int move_frames(struct bridge *bridge, u32 frames, bool keep)
{
	s32 samples[STEREO_PCM_CHUNK_FRAMES * PINNA_EARS];

	while (frames) {
		long got = capture_read(bridge->capture, samples,
					min_t(u32, frames,
					      STEREO_PCM_CHUNK_FRAMES),
					&bridge->quiet_frames);
		int err;

		if (got < 0)
			return (int)got;
		frames -= got;
		if (!keep)
			continue;
		bridge->looped =
			bridge->guard &&
			feedback_guard_pass(bridge->guard, samples, got);
		err = bridge->looped ?
			      -ELOOP :
			      stereo_pcm_write(&bridge->sink, samples, got);
		if (err)
			return err;
	}
	return 0;
}

static int carry(struct bridge *bridge)
{
	bool was_skipping = bridge->drift.skipping;
	struct drift_reading reading;
	struct drift_move move;
	int err = take_reading(bridge, &reading);

	if (err)
		return err;
	move = drift_step(&bridge->drift, &reading);
	bridge->xruns += move.skip && !was_skipping;
	bridge->unchecked_frames += move.skip + move.carry;
	bridge->stalled_frames =
		move.carry ? 0 : bridge->stalled_frames + move.skip;
	if (bridge->stalled_frames > STALL_S * bridge->rate)
		return -ETIMEDOUT;
	err = move_frames(bridge, move.skip, false);
	if (!err)
		err = move_frames(bridge, move.carry, true);
	/* What a full sink has left in the capture would end the next wait at once. */
	if (!err && move.skip + move.carry < reading.ready)
		usleep(1000000ULL * bridge->drift.step_frames / bridge->rate);
	return err;
}

static int recover(struct bridge *bridge, int err)
{
	if (bridge->looped)
		return refuse_loop(bridge, "sends the sound back to");
	if (err != -EPIPE && err != -EAGAIN && err != -ESTRPIPE)
		return stereo_pcm_failure(&bridge->sink, "play", err);
	if (err != -ESTRPIPE && !bridge->xruns++)
		notice("%s: ran dry; if that happens often, give a longer --buffer",
		       bridge->device);
	return restart(bridge);
}

static int fall_asleep(struct bridge *bridge)
{
	bridge->asleep = true;
	snd_pcm_drop(bridge->sink.pcm);
	snd_pcm_drop(bridge->capture);
	return 0;
}

static int doze(struct bridge *bridge, int timeout_ms,
		const volatile sig_atomic_t *stop)
{
	int patience_ms = attachment_patience_ms(&bridge->attachment);
	int err;

	wait_ready(&bridge->attachment.news, 1,
		   patience_ms < 0 ? timeout_ms : patience_ms, stop);
	err = check_card(bridge);
	return err || bridge->quiet_frames ? err : restart(bridge);
}

static int play(struct bridge *bridge)
{
	struct pollfd capture = { .fd = -1 };
	enum loop_risk risk;
	int err;

	/* Not snd_pcm_wait(), which goes on waiting after a signal. */
	snd_pcm_poll_descriptors(bridge->capture, &capture, 1);
	poll(&capture, 1, RETRY_MS);
	err = carry(bridge);
	if (err)
		return recover(bridge, err);
	if (bridge->unchecked_frames >= bridge->rate / CHECKS_PER_SEC) {
		bridge->unchecked_frames = 0;
		err = check_card(bridge);
		if (!err && bridge->guard)
			err = check_loop(bridge, &risk);
		if (!err)
			err = attachment_set_delay(&bridge->attachment,
						   bridge->latency_frames);
		if (!err &&
		    capture_may_sleep(bridge->quiet_frames, &bridge->drift))
			return fall_asleep(bridge);
	}
	return err ? err :
		     pitch_set(&bridge->pitch,
			       PITCH_UNITY + lrint(bridge->drift.pitch_ppm));
}

int bridge_step(struct bridge *bridge, int timeout_ms,
		const volatile sig_atomic_t *stop)
{
	int err;

	if (bridge->sink.pcm) {
		err = bridge->asleep ? doze(bridge, timeout_ms, stop) :
				       play(bridge);
		return err ? begin_to_wait(bridge, err) : 0;
	}
	if (poll(NULL, 0, RETRY_MS))
		return 0;
	err = connect_sink(bridge);
	if (err)
		return stand_by(bridge, err);
	notice("%s: playing", bridge->device);
	return 0;
}

/* The pitch goes first: closing a plugin can hang on its server. */
void bridge_release(struct bridge *bridge)
{
	pitch_release(&bridge->pitch);
	cleanup_attachment(&bridge->attachment);
	stereo_pcm_close(&bridge->sink);
	feedback_guard_free(bridge->guard);
	pcm_close(&bridge->capture);
	*bridge = (struct bridge){ 0 };
}
