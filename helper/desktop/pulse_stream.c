// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/error.h"
#include "bridge/capture.h"
#include "bridge/gate.h"
#include "desktop/pulse_stream.h"

#define FRAME_BYTES (PINNA_EARS * sizeof(s32))

#define CAPTURE_WAIT_MS 40

/*
 * Players smooth what they are told, and take any jump in it for a fast or slow clock.
 * So the delay is a mean of readings, and passed on only when it has moved this far.
 */
#define DELAY_READINGS 32
#define DELAY_STEP_MS 10

/* Early requests: the server takes the sound in steps of minreq. */
#define STREAM_FLAGS                                            \
	(PA_STREAM_EARLY_REQUESTS | PA_STREAM_RELATIVE_VOLUME | \
	 PA_STREAM_START_UNMUTED)

/* PipeWire has this link only until the boot after an upgrade, and there it stays put.
 * WirePlumber 0.5 needs to be told; 0.4 goes by PA_STREAM_DONT_MOVE. */
#define STREAM_PROPERTIES "node.dont-fallback=true node.dont-move=true"

DEFINE_FREE(proplist, pa_proplist *, if (_T) pa_proplist_free(_T))

static bool is_created(void *stream)
{
	return pa_stream_get_state(stream) != PA_STREAM_CREATING;
}

static int open_stream(struct carrier *carrier)
{
	u32 target = carrier->drift.target_frames;
	u32 period = drift_ask_period(carrier->drift.rate, target);
	const pa_sample_spec format = { PA_SAMPLE_S32NE, carrier->drift.rate,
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

	pa_proplist_setf(properties, PROPERTY_CARD, "%d",
			 carrier->attachment->card->index);
	carrier->stream = pa_stream_new_with_proplist(carrier->pulse->context,
						      "Pinna Virtual Surround",
						      &format, NULL,
						      properties);
	if (!carrier->stream ||
	    pa_stream_connect_playback(
		    carrier->stream, carrier->output, &sizes,
		    STREAM_FLAGS |
			    (carrier->pulse->is_pipewire ? PA_STREAM_DONT_MOVE :
							   0),
		    pa_cvolume_reset(&volume, PINNA_EARS), NULL))
		return pulse_failure(carrier->pulse, "play");
	return pulse_wait(carrier->pulse, is_created, carrier->stream);
}

/* Finds how many frames wait in the server, and once it plays, how many until the ear. */
static int ask_server(struct carrier *carrier, u32 *queued, long *delay)
{
	const pa_timing_info *timing;
	const char *device;
	s64 frames;
	int err = pulse_finish(carrier->pulse,
			       pa_stream_update_timing_info(carrier->stream,
							    NULL, NULL),
			       "play");

	device = pa_stream_get_device_name(carrier->stream);
	if (!device || strcmp(device, carrier->output) != 0) {
		snprintf(carrier->moved_to, OUTPUT_NAME_BYTES, "%s",
			 device ? device : "");
		return -ENXIO;
	}
	timing = pa_stream_get_timing_info(carrier->stream);
	if (err || !timing)
		return err;
	frames = (timing->write_index - timing->read_index) / (s64)FRAME_BYTES;
	if (timing->since_underrun >= 0)
		*delay = (long)(timing->sink_usec * carrier->drift.rate /
				PA_USEC_PER_SEC) +
			 frames;
	/* The server takes back the silence that it has put in for a queue that ran dry. */
	if (timing->since_underrun >= 0 && !timing->playing)
		*delay -= timing->since_underrun / (s64)FRAME_BYTES;
	/* A queue that is still filling says nothing of the output's clock. */
	if (timing->playing || frames > carrier->drift.target_frames)
		*queued = clamp_t(s64, frames, 0, S32_MAX);
	return 0;
}

static int pass_frames(struct carrier *carrier, u32 frames, bool keep)
{
	s32 samples[CAPTURE_CHUNK_FRAMES * PINNA_EARS];

	for (long got; frames; frames -= got) {
		got = capture_read(carrier->capture, samples, frames,
				   &carrier->silent_frames);
		if (got < 0)
			return 0;
		gate_run(&carrier->gate, carrier->audible, samples, got);
		if (keep &&
		    pa_stream_write(carrier->stream, samples, got * FRAME_BYTES,
				    NULL, 0, PA_SEEK_RELATIVE))
			return pulse_failure(carrier->pulse, "play");
	}
	return 0;
}

/* After an overrun or a suspend, with no backlog. */
static int restart_capture(struct carrier *carrier)
{
	int err = capture_prepare(carrier->capture, carrier->attachment->card);

	return err ? err :
		     capture_start(carrier->capture, carrier->attachment->card);
}

/*
 * PulseAudio would take a delay that the card reports for a slow clock, so its sink gets
 * an offset. The card reports it only while the streams are those of other programs.
 */
static int tell_delay(struct carrier *carrier, long frames)
{
	const struct pulse_sink *sink = pulse_sink_of_card(
		carrier->pulse, carrier->attachment->card->index);
	double *mean = &carrier->mean_delay_frames;
	u32 rate = carrier->drift.rate;
	int err = 0;

	carrier->readings = min_t(u32, carrier->readings + 1, DELAY_READINGS);
	*mean += ((double)frames - *mean) / carrier->readings;
	if (fabs(*mean - (double)carrier->delay_frames) * 1000 >=
	    DELAY_STEP_MS * rate) {
		carrier->delay_frames = lrint(*mean);
		if (sink)
			err = pulse_set_offset(carrier->pulse, sink,
					       (s64)PA_USEC_PER_SEC *
						       carrier->delay_frames /
						       rate);
	}
	if (err)
		return err;
	return attachment_set_delay(
		carrier->attachment,
		!sink || sink->is_suspended ? carrier->delay_frames : 0);
}

int carrier_step(struct carrier *carrier)
{
	struct drift_reading reading = { .room = UINT32_MAX };
	struct drift_move move;
	long delay = 0;
	int err;

	snd_pcm_wait(carrier->capture, CAPTURE_WAIT_MS);
	err = ask_server(carrier, &reading.queued, &delay);
	if (err)
		return err;
	if (capture_take_reading(carrier->capture, &reading))
		return restart_capture(carrier);
	move = drift_step(&carrier->drift, &reading);
	err = pass_frames(carrier, move.skip, false);
	if (!err)
		err = pass_frames(carrier, move.carry, true);
	if (!err && delay > 0)
		err = tell_delay(carrier, delay + reading.ready + reading.due);
	return err ? err :
		     pitch_set(&carrier->pitch,
			       PITCH_UNITY + lrint(carrier->drift.pitch_ppm));
}

/*
 * The capture comes first, since the card holds its streams still until then. Its second
 * of buffer keeps the sound while the output wakes up.
 */
int carrier_start(struct carrier *carrier, u32 rate)
{
	const struct card *card = carrier->attachment->card;
	u32 wanted = (u64)carrier->buffer_ms * rate / 1000;
	int err = capture_open(&carrier->capture, card);

	drift_plan(&carrier->drift, rate, wanted,
		   drift_ask_period(rate, wanted), drift_ask_buffer(wanted));
	drift_restart(&carrier->drift);
	carrier->silent_frames = 0;
	carrier->gate = carrier->audible ? GATE_OPEN : 0;
	if (!err)
		err = capture_configure(carrier->capture, card, &carrier->drift,
					rate);
	if (!err)
		err = capture_start(carrier->capture, card);
	if (!err)
		err = pitch_open(&carrier->pitch, card);
	return err ? err : open_stream(carrier);
}

void carrier_stop(struct carrier *carrier)
{
	if (carrier->capture)
		attachment_set_delay(carrier->attachment, 0);
	if (carrier->stream) {
		pa_stream_disconnect(carrier->stream);
		pa_stream_unref(no_free_ptr(carrier->stream));
	}
	pcm_close(&carrier->capture);
	pitch_release(&carrier->pitch);
}

void carrier_aim(struct carrier *carrier, const char *output)
{
	carrier_stop(carrier);
	snprintf(carrier->output, OUTPUT_NAME_BYTES, "%s", output);
	carrier->readings = 0;
}
