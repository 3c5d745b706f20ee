// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/error.h"
#include "base/wait.h"
#include "bridge/capture.h"
#include "card/mixer.h"
#include "desktop/pulse.h"
#include "desktop/pulse_link.h"

#define FRAME_BYTES (PINNA_EARS * sizeof(s32))
#define CHUNK_FRAMES 1024

#define CAPTURE_WAIT_MS 40

/*
 * Players smooth what they are told, and take any jump in it for a fast or slow clock.
 * So the delay is a mean of readings, and passed on only when it has moved this far.
 */
#define DELAY_READINGS 32
#define DELAY_STEP_MS 10

/* Early requests: the server takes the sound in steps of minreq. */
#define STREAM_FLAGS                                      \
	(PA_STREAM_DONT_MOVE | PA_STREAM_EARLY_REQUESTS | \
	 PA_STREAM_RELATIVE_VOLUME | PA_STREAM_START_UNMUTED)

/* WirePlumber 0.5 needs to be told; 0.4 goes by PA_STREAM_DONT_MOVE. */
#define STREAM_PROPERTIES "node.dont-fallback=true node.dont-move=true"

/**
 * struct session - what outlives a spell of sound
 * @attachment: the card
 * @record: which output is preferred
 * @stop: ends it
 * @outputs_changed: since they were last surveyed
 * @output: the name of the one that was chosen then, or empty
 * @probed: that one has had a spell
 * @drift: steers the card
 * @readings: of the delay, on that output
 * @mean_delay_frames: their mean
 * @delay_frames: what players have been told
 */
struct session {
	const struct attachment *attachment;
	const struct record *record;
	const volatile sig_atomic_t *stop;
	bool outputs_changed;
	char output[OUTPUT_NAME_BYTES];
	bool probed;
	struct drift drift;
	u32 readings;
	double mean_delay_frames;
	long delay_frames;
};

/**
 * struct link - one spell of sound
 * @session: the rest
 * @card: the source
 * @pulse: the server
 * @drift: the session's
 * @pitch: the card's control
 * @capture: the card's PCM
 * @stream: to the output
 * @silent_frames: since the last sound, or the last stream
 */
struct link {
	struct session *session;
	const struct card *card;
	struct pulse *pulse;
	struct drift *drift;
	struct pitch pitch;
	snd_pcm_t *capture;
	pa_stream *stream;
	u64 silent_frames;
};

static void link_release(struct link *link)
{
	if (link->capture)
		attachment_set_delay(link->session->attachment, 0);
	if (link->stream) {
		pa_stream_disconnect(link->stream);
		pa_stream_unref(link->stream);
	}
	pcm_close(&link->capture);
	pitch_release(&link->pitch);
}

DEFINE_FREE(link, struct link, link_release(&_T))
DEFINE_FREE(proplist, pa_proplist *, if (_T) pa_proplist_free(_T))

int pulse_link_check(const struct card *card)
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

	pa_proplist_setf(properties, PROPERTY_CARD, "%d", link->card->index);
	link->stream = pa_stream_new_with_proplist(link->pulse->context,
						   "Pinna Virtual Surround",
						   &format, NULL, properties);
	if (!link->stream ||
	    pa_stream_connect_playback(
		    link->stream, link->session->output, &sizes, STREAM_FLAGS,
		    pa_cvolume_reset(&volume, PINNA_EARS), NULL))
		return pulse_failure(link->pulse, "play");
	return pulse_wait(link->pulse, is_created, link->stream);
}

/* Finds how many frames wait in the server, and once it plays, how many until the ear. */
static int ask_server(struct link *link, u32 *queued, long *delay)
{
	const pa_timing_info *timing;
	const char *device;
	s64 frames;
	int err = pulse_finish(
		link->pulse,
		pa_stream_update_timing_info(link->stream, NULL, NULL), "play");

	device = pa_stream_get_device_name(link->stream);
	if (!device || strcmp(device, link->session->output) != 0)
		return -ENXIO;
	timing = pa_stream_get_timing_info(link->stream);
	if (err || !timing)
		return err;
	frames = (timing->write_index - timing->read_index) / (s64)FRAME_BYTES;
	if (timing->since_underrun >= 0)
		*delay = (long)(timing->sink_usec * link->drift->rate /
				PA_USEC_PER_SEC) +
			 frames;
	/* The server takes back the silence that it has put in for a queue that ran dry. */
	if (timing->since_underrun >= 0 && !timing->playing)
		*delay -= timing->since_underrun / (s64)FRAME_BYTES;
	/* A queue that is still filling says nothing of the output's clock. */
	if (timing->playing || frames > link->drift->target_frames)
		*queued = clamp_t(s64, frames, 0, S32_MAX);
	return 0;
}

static int pass_frames(struct link *link, u32 frames, bool keep)
{
	s32 samples[CHUNK_FRAMES * PINNA_EARS];

	for (long got; frames; frames -= got) {
		got = snd_pcm_readi(link->capture, samples,
				    min_t(u32, frames, CHUNK_FRAMES));
		if (got <= 0)
			return 0;
		capture_count_quiet(&link->silent_frames, samples, got);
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

/*
 * PulseAudio would take a delay that the card reports for a slow clock, so its sink gets
 * an offset. The card reports it only while the streams are those of other programs.
 */
static int tell_delay(struct link *link, long frames)
{
	const struct pulse_sink *sink =
		pulse_sink_of_card(link->pulse, link->card->index);
	struct session *session = link->session;
	double *mean = &session->mean_delay_frames;
	u32 rate = link->drift->rate;
	int err = 0;

	session->readings = min_t(u32, session->readings + 1, DELAY_READINGS);
	*mean += ((double)frames - *mean) / session->readings;
	if (fabs(*mean - (double)session->delay_frames) * 1000 >=
	    DELAY_STEP_MS * rate) {
		session->delay_frames = lrint(*mean);
		if (sink)
			err = pulse_set_offset(link->pulse, sink,
					       (s64)PA_USEC_PER_SEC *
						       session->delay_frames /
						       rate);
	}
	return err   ?:
		       attachment_set_delay(session->attachment,
					    !sink || sink->is_suspended ?
						    session->delay_frames :
						    0);
}

static int step(struct link *link)
{
	struct drift_reading reading = { .room = UINT32_MAX };
	struct drift_move move;
	long delay = 0;
	int err;

	snd_pcm_wait(link->capture, CAPTURE_WAIT_MS);
	err = ask_server(link, &reading.queued, &delay);
	if (err)
		return err;
	if (capture_take_reading(link->capture, &reading))
		return restart_capture(link);
	move = drift_step(link->drift, &reading);
	err = pass_frames(link, move.skip, false);
	if (!err)
		err = pass_frames(link, move.carry, true);
	if (!err && delay > 0)
		err = tell_delay(link, delay + reading.ready + reading.due);
	return err ? err :
		     pitch_set(&link->pitch,
			       PITCH_UNITY + lrint(link->drift->pitch_ppm));
}

/* Returns -ENXIO if that is another one than before. */
static int choose_output(struct session *session, struct pulse *pulse)
{
	const struct pulse_sink *sink;
	int err;

	session->outputs_changed = false;
	err = pulse_survey(pulse);
	if (err)
		return err;
	sink = pulse_choose_output(pulse, session->record);
	if (!sink)
		return failure(ENODEV,
			       "every output is away; connect the headphones");
	if (!strcmp(session->output, sink->name))
		return 0;
	memcpy(session->output, sink->name, sizeof(session->output));
	session->readings = 0;
	session->probed = false;
	return -ENXIO;
}

/* The capture comes first, since the card holds its streams still until then. */
static int link_open(struct link *link, u32 rate)
{
	u32 wanted = (u64)link->session->record->buffer_ms * rate / 1000;
	int err = capture_open(&link->capture, link->card);

	drift_plan(link->drift, rate, wanted, drift_ask_period(rate, wanted),
		   drift_ask_buffer(wanted));
	drift_restart(link->drift);
	if (!err)
		err = start_capture(link);
	if (!err)
		err = pitch_open(&link->pitch, link->card);
	return err ? err : open_stream(link);
}

/*
 * Carries one spell of sound, or sleeps until there may be one. A new output gets a
 * spell of silence at once, so that its delay is known before the first sound.
 */
static int carry(struct link *link)
{
	struct session *session = link->session;
	struct pinna_status status;
	int err = attachment_read_news(session->attachment, &status);

	if (err)
		return err;
	if (session->outputs_changed && (!status.streams || !*session->output))
		return choose_output(session, link->pulse);
	/* With a direct route the sound has its way out already. */
	if ((!status.streams && session->probed) ||
	    (status.flags & PINNA_STATUS_ROUTED))
		return pulse_poll(link->pulse,
				  attachment_patience_ms(session->attachment));
	session->probed = true;
	err = link_open(link, status.rate);
	while (!err && !*session->stop &&
	       !(status.flags & PINNA_STATUS_ROUTED) &&
	       !capture_may_sleep(link->silent_frames, link->drift)) {
		err = session->outputs_changed ?
			      choose_output(session, link->pulse) :
			      step(link);
		if (!err)
			err = attachment_read_news(session->attachment,
						   &status);
		if (status.streams)
			link->silent_frames = 0;
	}
	return err;
}

static void on_change(pa_context *context, pa_subscription_event_type_t type,
		      u32 index, void *data)
{
	struct session *session = data;

	(void)context, (void)type, (void)index;
	session->outputs_changed = true;
}

/* libpulse's own poll(), which also ends for the card's news and the signal to stop. */
static int poll_with_card(struct pollfd *files, unsigned long count,
			  int timeout_ms, void *data)
{
	const struct session *session = data;
	struct pollfd all[count + 1];
	int ready;

	memcpy(all, files, count * sizeof(*files));
	all[count] = session->attachment->news;
	/* Only the idle link waits without a limit. */
	if (timeout_ms >= 0)
		return poll(files, count, timeout_ms);
	ready = wait_ready(all, count + 1, -1, session->stop);
	memcpy(files, all, count * sizeof(*files));
	return ready > 0 ? ready - !!all[count].revents : ready;
}

int pulse_link_serve(const struct attachment *attachment,
		     const struct record *record,
		     const volatile sig_atomic_t *stop)
{
	struct session session = { .attachment = attachment,
				   .record = record,
				   .stop = stop,
				   .outputs_changed = true };
	struct pulse pulse __free(pulse) = { 0 };
	int err = pulse_connect(&pulse);

	if (err)
		return err;
	attachment_ask_for_real_time();
	pa_mainloop_set_poll_func(pulse.loop, poll_with_card, &session);
	pa_context_set_subscribe_callback(pulse.context, on_change, &session);
	err = pulse_finish(
		&pulse,
		pa_context_subscribe(pulse.context,
				     PA_SUBSCRIPTION_MASK_SINK |
					     PA_SUBSCRIPTION_MASK_CARD,
				     NULL, NULL),
		"watch the outputs");
	while (!err && !*stop) {
		struct link link __free(link) = {
			.session = &session,
			.card = attachment->card,
			.pulse = &pulse,
			.drift = &session.drift,
		};

		err = carry(&link);
		/* The output has gone or changed, and the next spell will have another. */
		if (err == -ENXIO) {
			err = choose_output(&session, &pulse);
			err = err == -ENXIO ? 0 : err;
		}
	}
	return err;
}
