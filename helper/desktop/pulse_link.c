// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/error.h"
#include "card/capture.h"
#include "card/mixer.h"
#include "desktop/link.h"
#include "desktop/pulse.h"

#define FRAME_BYTES (PINNA_EARS * sizeof(s32))
#define CHUNK_FRAMES 1024

/* The card tells nobody when a stream starts, so an idle link asks. */
#define IDLE_POLL_MS 40

/* After so much silence with no stream, the link lets the output sleep. */
#define LINGER_S 2

/* Early requests: the server takes the sound in steps of minreq. */
#define STREAM_FLAGS                                      \
	(PA_STREAM_DONT_MOVE | PA_STREAM_EARLY_REQUESTS | \
	 PA_STREAM_RELATIVE_VOLUME | PA_STREAM_START_UNMUTED)

/* WirePlumber 0.5 needs to be told; 0.4 goes by PA_STREAM_DONT_MOVE. */
#define STREAM_PROPERTIES "node.dont-fallback=true node.dont-move=true"

/**
 * struct link - one spell of sound
 * @card: the source
 * @pulse: the server
 * @output: the name of its output
 * @drift: steers the card, and outlives the spell
 * @pitch: the card's control
 * @capture: the card's PCM
 * @stream: to the output
 * @silent_frames: since the last sound
 */
struct link {
	const struct card *card;
	struct pulse *pulse;
	const char *output;
	struct drift *drift;
	struct pitch pitch;
	snd_pcm_t *capture;
	pa_stream *stream;
	u64 silent_frames;
};

static void link_release(struct link *link)
{
	if (link->stream) {
		pa_stream_disconnect(link->stream);
		pa_stream_unref(link->stream);
	}
	pcm_close(&link->capture);
	pitch_release(&link->pitch);
}

DEFINE_FREE(link, struct link, link_release(&_T))
DEFINE_FREE(proplist, pa_proplist *, if (_T) pa_proplist_free(_T))

int link_check(const struct card *card)
{
	snd_pcm_t *capture __free(pcm) = NULL;

	return capture_open(&capture, card);
}

/* A second of buffer keeps the sound while the output wakes up. */
static int start_capture(struct link *link)
{
	int err = capture_configure(link->capture, link->card, link->drift,
				    link->drift->rate);

	return err ? err : capture_start(link->capture, link->card);
}

static int failure_away(const struct link *link)
{
	return failure(
		ENODEV,
		"%s: the output is away; connect it, or choose another with pinna setup --output",
		link->output);
}

static int check_output(struct link *link)
{
	const struct pulse_sink *sink;
	int err = pulse_survey(link->pulse);

	if (err)
		return err;
	sink = pulse_sink_named(link->pulse, link->output);
	return sink && sink->is_real ? 0 : failure_away(link);
}

static bool is_created(void *stream)
{
	return pa_stream_get_state(stream) != PA_STREAM_CREATING;
}

static int open_stream(struct link *link)
{
	u32 target = link->drift->target_frames;
	u32 period = drift_ask_period(link->drift->rate, target);
	const pa_sample_spec format = { PA_SAMPLE_S32NE, link->drift->rate,
					PINNA_EARS };
	const pa_buffer_attr sizes = {
		.maxlength = UINT32_MAX,
		.tlength = (target + period) * FRAME_BYTES,
		.prebuf = target * FRAME_BYTES,
		.minreq = period * FRAME_BYTES,
	};
	pa_proplist *properties __free(proplist) =
		pa_proplist_from_string(STREAM_PROPERTIES);
	pa_cvolume volume;

	link->stream = pa_stream_new_with_proplist(link->pulse->context,
						   "Pinna Virtual Surround",
						   &format, NULL, properties);
	if (!link->stream ||
	    pa_stream_connect_playback(
		    link->stream, link->output, &sizes, STREAM_FLAGS,
		    pa_cvolume_reset(&volume, PINNA_EARS), NULL))
		return pulse_failure(link->pulse, "play");
	return pulse_wait(link->pulse, is_created, link->stream);
}

/* Finds how many frames wait in the server, and that they go where they should. */
static int ask_server(struct link *link, u32 *queued)
{
	const pa_timing_info *timing;
	const char *device;
	s64 frames;
	int err = pulse_finish(
		link->pulse,
		pa_stream_update_timing_info(link->stream, NULL, NULL), "play");

	device = pa_stream_get_device_name(link->stream);
	if (!device || strcmp(device, link->output) != 0)
		return failure_away(link);
	timing = pa_stream_get_timing_info(link->stream);
	if (err || !timing)
		return err;
	frames = (timing->write_index - timing->read_index) / (s64)FRAME_BYTES;
	/* A queue that is still filling says nothing of the output's clock. */
	if (timing->playing || frames > link->drift->target_frames)
		*queued = clamp_t(s64, frames, 0, S32_MAX);
	return 0;
}

static int pass_frames(struct link *link, u32 frames, bool keep)
{
	static const s32 silence[CHUNK_FRAMES * PINNA_EARS];
	s32 samples[CHUNK_FRAMES * PINNA_EARS];

	for (long got; frames; frames -= got) {
		got = snd_pcm_readi(link->capture, samples,
				    min_t(u32, frames, CHUNK_FRAMES));
		if (got <= 0)
			return 0;
		link->silent_frames += got;
		if (memcmp(samples, silence, got * FRAME_BYTES) != 0)
			link->silent_frames = 0;
		if (keep &&
		    pa_stream_write(link->stream, samples, got * FRAME_BYTES,
				    NULL, 0, PA_SEEK_RELATIVE))
			return pulse_failure(link->pulse, "play");
	}
	return 0;
}

/* After an overrun or a suspend, with no backlog. */
static int restart_capture(struct link *link)
{
	int err = capture_prepare(link->capture, link->card);

	return err ? err : capture_start(link->capture, link->card);
}

static int step(struct link *link)
{
	struct drift_reading reading = { .room = UINT32_MAX };
	struct drift_move move;
	int err;

	snd_pcm_wait(link->capture, IDLE_POLL_MS);
	err = ask_server(link, &reading.queued);
	if (err)
		return err;
	if (capture_take_reading(link->capture, &reading))
		return restart_capture(link);
	move = drift_step(link->drift, &reading);
	err = pass_frames(link, move.skip, false);
	if (!err)
		err = pass_frames(link, move.carry, true);
	return err ? err :
		     pitch_set(&link->pitch,
			       PITCH_UNITY + lrint(link->drift->pitch_ppm));
}

static int link_open(struct link *link, u32 rate, u32 buffer_ms)
{
	u32 wanted = (u64)buffer_ms * rate / 1000;
	int err = capture_open(&link->capture, link->card);

	drift_plan(link->drift, rate, wanted, drift_ask_period(rate, wanted),
		   drift_ask_buffer(wanted));
	drift_restart(link->drift);
	if (!err)
		err = start_capture(link);
	if (!err)
		err = pitch_open(&link->pitch, link->card);
	if (!err)
		err = check_output(link);
	return err ? err : open_stream(link);
}

static bool has_sound(const struct pinna_status *status)
{
	/* With a direct route the sound has its way out already. */
	return status->streams && !(status->flags & PINNA_STATUS_ROUTED);
}

/* Carries one spell of sound, if there is any. */
static int carry(struct link *link, u32 buffer_ms,
		 const volatile sig_atomic_t *stop)
{
	struct pinna_status status;
	int err = card_status(link->card, &status);

	if (err || !has_sound(&status))
		return err;
	err = link_open(link, status.rate, buffer_ms);
	while (!err && !*stop && !(status.flags & PINNA_STATUS_ROUTED) &&
	       (status.streams ||
		link->silent_frames < (u64)LINGER_S * status.rate)) {
		err = step(link);
		if (!err)
			err = card_status(link->card, &status);
	}
	return err;
}

int link_serve(const struct card *card, const struct record *record,
	       const volatile sig_atomic_t *stop)
{
	struct pulse pulse __free(pulse) = { 0 };
	struct drift drift = { 0 };
	int err = pulse_connect(&pulse);

	while (!err && !*stop) {
		struct link link __free(link) = {
			.card = card,
			.pulse = &pulse,
			.output = record->output,
			.drift = &drift,
		};

		err = pulse_poll(&pulse, IDLE_POLL_MS);
		if (!err)
			err = carry(&link, record->buffer_ms, stop);
	}
	return err;
}
