// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/wait.h"
#include "bridge/capture.h"
#include "card/cookie.h"
#include "desktop/pulse_link.h"
#include "desktop/pulse_stream.h"

/**
 * struct link - a link at work
 * @attachment: the card
 * @record: which output is preferred
 * @switcher: suits the filter to the output
 * @output: which that is
 * @stop: ends it
 * @pulse: the server
 * @carrier: of the sound
 * @outputs_changed: or anything else that a survey acts on
 * @cookie: of the card's filter
 * @streams: how many it is playing
 * @probed: the carrier has run to its output, and so knows the delay
 * @joined: the numbers of the card's sink and of the output, when their volumes were joined
 * @level: the volume that both had then
 */
struct link {
	struct attachment *attachment;
	struct record *record;
	struct switcher *switcher;
	struct sound_output output;
	const volatile sig_atomic_t *stop;
	struct pulse pulse;
	struct carrier carrier;
	bool outputs_changed;
	u64 cookie;
	u32 streams;
	bool probed;
	u32 joined[2];
	struct loudness level;
};

int pulse_link_check(const struct card *card)
{
	snd_pcm_t *capture __free(pcm) = NULL;

	return capture_open(&capture, card);
}

/* The server moves streams too: off an output that goes, and along with the default. */
static void take_move(struct link *link)
{
	struct carrier *carrier = &link->carrier;
	const struct pulse_sink *sink =
		pulse_sink_named(&link->pulse, carrier->moved_to);

	if (sink && sink->is_real &&
	    pulse_sink_named(&link->pulse, carrier->output) &&
	    strcmp(sink->name, link->pulse.default_name) != 0)
		record_pin(link->record, link->attachment->card->id, sink->name,
			   sink->device);
	*carrier->moved_to = '\0';
}

static bool is_same(struct loudness a, struct loudness b)
{
	return a.gain == b.gain && a.muted == b.muted;
}

/* The card's volume is a handle on the output's, which alone is applied and remembered. */
static int join_volumes(struct link *link, const struct pulse_sink *own,
			const struct pulse_sink *output)
{
	const char *id = link->attachment->card->id;
	struct record *record = link->record;
	bool is_new = own->index != link->joined[0] ||
		      output->index != link->joined[1];
	struct loudness level = is_new || !is_same(output->level, link->level) ?
					output->level :
					own->level;
	int err = record->shares_volume ? 0 :
					  record_hold(record, id, own->level);
	bool is_held = record_is_held(record, output->name, &level);

	if (!err && !is_same(output->level, level))
		err = pulse_set_level(&link->pulse, output, level);
	if (!err && !is_same(own->level, level))
		err = pulse_set_level(&link->pulse, own, level);
	if (err)
		return err;
	if (is_held) {
		*record->held.output = '\0';
		record_save(record, id);
	}
	link->joined[0] = own->index;
	link->joined[1] = output->index;
	link->level = level;
	return 0;
}

/*
 * PulseAudio spreads stereo over all of a sink's speakers, and folded back into plain
 * stereo it would be 7 dB too loud. A program that uses ALSA may play any speaker.
 */
static int tell_card(struct link *link, const struct pulse_sink *own)
{
	bool front_only = cookie_has(link->cookie, COOKIE_PLAIN) &&
			  link->streams <= !own->is_suspended;
	u32 channels = 0;
	int err = front_only ?
			  pulse_count_channels(&link->pulse, own, &channels) :
			  0;

	front_only &= channels <= PINNA_EARS;
	return err ? err :
		     attachment_set_flags(
			     link->attachment,
			     PINNA_ATTACH_TAKES_VOLUME |
				     (front_only ? PINNA_ATTACH_FRONT_ONLY :
						   0));
}

static int follow_outputs(struct link *link)
{
	const struct pulse_sink *own, *output;
	int err;

	link->outputs_changed = false;
	err = pulse_survey(&link->pulse);
	if (err)
		return err;
	take_move(link);
	output = pulse_choose_output(&link->pulse, link->record);
	if (!output)
		return failure(ENODEV,
			       "every output is away; connect the headphones");
	if (strcmp(link->carrier.output, output->name) != 0) {
		carrier_aim(&link->carrier, output->name);
		link->probed = false;
	}
	pulse_describe(&link->output, output);
	own = pulse_sink_of_card(&link->pulse, link->attachment->card->index);
	if (!own || !link->attachment->supported)
		return 0;
	return join_volumes(link, own, output) ?: tell_card(link, own);
}

/*
 * Does what is most urgent, or sleeps until there may be something. A new output gets
 * some silence at once, so that its delay is known before the first sound.
 */
static int serve(struct link *link)
{
	struct carrier *carrier = &link->carrier;
	struct pinna_status status;
	int err = attachment_read_news(link->attachment, &status);

	if (err)
		return err;
	carrier->audible = switcher_is_ready(
		link->switcher, *link->output.id ? &link->output : NULL);
	link->outputs_changed |= status.cookie != link->cookie ||
				 status.streams != link->streams;
	link->cookie = status.cookie;
	link->streams = status.streams;
	if (status.streams)
		carrier->silent_frames = 0;
	/* With a direct route the sound has its way out already. */
	if ((status.flags & PINNA_STATUS_ROUTED) ||
	    (carrier->capture &&
	     capture_may_sleep(carrier->silent_frames, &carrier->drift))) {
		carrier_stop(carrier);
	} else if (!carrier->capture && *carrier->output &&
		   (status.streams || !link->probed)) {
		link->probed = true;
		return carrier_start(carrier, status.rate);
	}
	if (link->outputs_changed)
		return follow_outputs(link);
	if (!carrier->capture)
		return pulse_poll(&link->pulse,
				  attachment_patience_ms(link->attachment));
	err = carrier_step(carrier);
	if (err != -ENXIO)
		return err;
	carrier_stop(carrier);
	return follow_outputs(link);
}

static void on_change(pa_context *context, pa_subscription_event_type_t type,
		      u32 index, void *data)
{
	struct link *link = data;

	(void)context, (void)type, (void)index;
	link->outputs_changed = true;
}

/* libpulse's own poll(), which also ends for other news and the signal to stop. */
static int poll_with_card(struct pollfd *files, unsigned long count,
			  int timeout_ms, void *data)
{
	const struct link *link = data;
	struct pollfd all[count + 2];
	int ready;

	memcpy(all, files, count * sizeof(*files));
	all[count] = link->attachment->news;
	all[count + 1] = link->switcher->news;
	/* Only the idle link waits without a limit. */
	if (timeout_ms >= 0)
		return poll(files, count, timeout_ms);
	ready = wait_ready(all, count + 2, -1, link->stop);
	memcpy(files, all, count * sizeof(*files));
	return ready > 0 ?
		       ready - !!all[count].revents - !!all[count + 1].revents :
		       ready;
}

int pulse_link_serve(struct attachment *attachment, struct record *record,
		     struct switcher *switcher,
		     const volatile sig_atomic_t *stop)
{
	struct link link = {
		.attachment = attachment,
		.record = record,
		.switcher = switcher,
		.stop = stop,
		.carrier = { .attachment = attachment,
			     .pulse = &link.pulse,
			     .buffer_ms = record->buffer_ms },
		.outputs_changed = true,
		.joined = { PA_INVALID_INDEX },
	};
	struct pulse *pulse = &link.pulse;
	int err = pulse_connect(pulse);

	if (!err) {
		attachment_ask_for_real_time();
		pa_mainloop_set_poll_func(pulse->loop, poll_with_card, &link);
		pa_context_set_subscribe_callback(pulse->context, on_change,
						  &link);
		err = pulse_finish(
			pulse,
			pa_context_subscribe(
				pulse->context,
				PA_SUBSCRIPTION_MASK_SINK |
					PA_SUBSCRIPTION_MASK_SINK_INPUT |
					PA_SUBSCRIPTION_MASK_CARD,
				NULL, NULL),
			"watch the outputs");
	}
	while (!err && !*stop)
		err = serve(&link);
	carrier_stop(&link.carrier);
	pulse_release(pulse);
	return err;
}
