// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "card/sound_output.h"
#include "desktop/pulse.h"

#define TIME_LIMIT_US (20 * PA_USEC_PER_SEC)
#define STEP_MS 50

DEFINE_FREE(operation, pa_operation *, if (_T) pa_operation_unref(_T))

int pulse_failure(const struct pulse *pulse, const char *action)
{
	return failure(EIO,
		       "%s: cannot %s: %s; check that it runs, or restart it",
		       pulse->title, action,
		       pa_strerror(pa_context_errno(pulse->context)));
}

static int failure_timeout(const struct pulse *pulse)
{
	return failure(ETIMEDOUT, "%s: it does not answer; restart it",
		       pulse->title);
}

int pulse_poll(struct pulse *pulse, int timeout_ms)
{
	if (pa_mainloop_prepare(pulse->loop,
				timeout_ms < 0 ? -1 : timeout_ms * 1000) < 0 ||
	    pa_mainloop_poll(pulse->loop) < 0 ||
	    pa_mainloop_dispatch(pulse->loop) < 0 ||
	    !PA_CONTEXT_IS_GOOD(pa_context_get_state(pulse->context)))
		return pulse_failure(pulse, "keep the connection");
	return 0;
}

int pulse_wait(struct pulse *pulse, bool (*is_done)(void *what), void *what)
{
	pa_usec_t deadline = pa_rtclock_now() + TIME_LIMIT_US;
	int err = 0;

	while (!err && !is_done(what))
		err = pa_rtclock_now() < deadline ? pulse_poll(pulse, STEP_MS) :
						    failure_timeout(pulse);
	return err;
}

static bool is_connected(void *context)
{
	return pa_context_get_state(context) == PA_CONTEXT_READY;
}

int pulse_connect(struct pulse *pulse)
{
	int err;

	pulse->title = "the sound server";
	pulse->loop = pa_mainloop_new();
	if (pulse->loop)
		pulse->context = pa_context_new(
			pa_mainloop_get_api(pulse->loop), "Pinna");
	if (!pulse->context)
		return failure_memory();
	if (pa_context_connect(pulse->context, NULL, PA_CONTEXT_NOAUTOSPAWN,
			       NULL))
		err = pulse_failure(pulse, "connect");
	else
		err = pulse_wait(pulse, is_connected, pulse->context);
	if (err && pa_context_errno(pulse->context) == PA_ERR_CONNECTIONREFUSED)
		return -ECONNREFUSED;
	return err;
}

void pulse_release(struct pulse *pulse)
{
	if (pulse->context) {
		pa_context_disconnect(pulse->context);
		pa_context_unref(pulse->context);
	}
	if (pulse->loop)
		pa_mainloop_free(pulse->loop);
	free(pulse->sink);
}

static bool is_answered(void *operation)
{
	return pa_operation_get_state(operation) != PA_OPERATION_RUNNING;
}

int pulse_finish(struct pulse *pulse, pa_operation *request, const char *action)
{
	pa_operation *operation __free(operation) = request;
	int err;

	if (!operation)
		return pulse_failure(pulse, action);
	pulse->refused = false;
	err = pulse_wait(pulse, is_answered, operation);
	if (err)
		pa_operation_cancel(operation);
	return !err && pulse->refused ? pulse_failure(pulse, action) : err;
}

static void on_answer(pa_context *context, int success, void *data)
{
	struct pulse *pulse = data;

	(void)context;
	pulse->refused = !success;
}

static void on_server(pa_context *context, const pa_server_info *info,
		      void *data)
{
	struct pulse *pulse = data;

	on_answer(context, info != NULL, pulse);
	if (!info)
		return;
	pulse->is_pipewire = info->server_name &&
			     strstr(info->server_name, "PipeWire");
	pulse->title = pulse->is_pipewire ? "PipeWire" : "PulseAudio";
	snprintf(pulse->default_name, OUTPUT_NAME_BYTES, "%s",
		 info->default_sink_name ? info->default_sink_name : "");
}

static const char *property(const pa_proplist *list, const char *key)
{
	const char *value = pa_proplist_gets(list, key);

	return value ? value : "";
}

static int number_of(const pa_proplist *list, const char *key, int fallback)
{
	const char *value = property(list, key);

	return *value ? (int)strtol(value, NULL, 10) : fallback;
}

/* PulseAudio does not tell its priorities; this is their order. */
static int rank_of(const pa_sink_info *info)
{
	const char *bus = property(info->proplist, PA_PROP_DEVICE_BUS);
	int rank = !strcmp(bus, "bluetooth") ? 6 :
		   !strcmp(bus, "usb")	     ? 4 :
		   !strcmp(bus, "pci")	     ? 2 :
					       0;

	if (info->active_port &&
	    info->active_port->available == PA_PORT_AVAILABLE_NO)
		return -1;
	return number_of(info->proplist, "priority.session",
			 rank + !!strstr(info->name, "analog"));
}

static void describe(struct pulse_sink *sink, const pa_sink_info *info,
		     bool is_pipewire)
{
	const pa_proplist *list = info->proplist;
	int link = number_of(list, PROPERTY_CARD, -1);
	/* PipeWire calls its null sinks hardware too. */
	bool is_hardware = is_pipewire ? !!*property(list, "device.api") :
					 !!(info->flags & PA_SINK_HARDWARE);

	*sink = (struct pulse_sink){ 0 };
	snprintf(sink->name, sizeof(sink->name), "%s", info->name);
	text_copy_clean(sink->title, sizeof(sink->title),
			info->description ? info->description : info->name);
	if (info->active_port) {
		snprintf(sink->port, sizeof(sink->port), "%s",
			 info->active_port->name);
		text_copy_clean(sink->port_title, sizeof(sink->port_title),
				info->active_port->description);
	}
	sink->is_suspended = info->state == PA_SINK_SUSPENDED;
	sink->device_index = info->card;
	sink->index = info->index;
	sink->rank = rank_of(info);
	sink->is_link = link >= 0;
	sink->card = sink->is_link ? link : number_of(list, "alsa.card", -1);
	sink->is_pinna =
		sink->is_link ||
		!strcmp(property(list, "alsa.driver_name"), "snd_pinna");
	sink->is_real = !sink->is_pinna &&
			(is_hardware || (info->flags & PA_SINK_NETWORK));
	sink->volume = info->volume;
	sink->level.gain =
		pa_sw_volume_to_linear(pa_cvolume_max(&info->volume));
	sink->level.muted = info->mute;
}

static void on_sink(pa_context *context, const pa_sink_info *info, int end,
		    void *data)
{
	struct pulse *pulse = data;
	struct pulse_sink *more;

	(void)context;
	pulse->refused |= end < 0;
	if (end)
		return;
	more = reallocarray(pulse->sink, pulse->sinks + 1, sizeof(*more));
	pulse->refused |= !more;
	if (!more)
		return;
	pulse->sink = more;
	describe(&more[pulse->sinks++], info, pulse->is_pipewire);
}

static void on_card(pa_context *context, const pa_card_info *info, int end,
		    void *data)
{
	struct pulse *pulse = data;

	(void)context;
	for (size_t i = 0; !end && i < pulse->sinks; i++) {
		struct pulse_sink *sink = &pulse->sink[i];
		const pa_proplist *list = info->proplist;

		if (sink->device_index != info->index)
			continue;
		snprintf(sink->device, OUTPUT_NAME_BYTES, "%s", info->name);
		text_copy_clean(sink->device_title, sizeof(sink->device_title),
				property(list, PA_PROP_DEVICE_DESCRIPTION));
		text_copy_clean(sink->bus, sizeof(sink->bus),
				property(list, PA_PROP_DEVICE_BUS));
		text_copy_clean(sink->form, sizeof(sink->form),
				property(list, PA_PROP_DEVICE_FORM_FACTOR));
	}
}

void pulse_describe(struct sound_output *output, const struct pulse_sink *sink)
{
	sound_output_describe(output,
			      &(struct output_facts){
				      .sink = sink->name,
				      .title = sink->title,
				      .device = sink->device,
				      .device_title = sink->device_title,
				      .port = sink->port,
				      .port_title = sink->port_title,
				      .bus = sink->bus,
				      .form = sink->form,
			      });
}

int pulse_survey(struct pulse *pulse)
{
	pa_context *context = pulse->context;
	int err = pulse_finish(
		pulse, pa_context_get_server_info(context, on_server, pulse),
		"find the default output");

	if (err)
		return err;
	pulse->sinks = 0;
	err = pulse_finish(
		pulse, pa_context_get_sink_info_list(context, on_sink, pulse),
		"list the outputs");
	return err ? err :
		     pulse_finish(pulse,
				  pa_context_get_card_info_list(context,
								on_card, pulse),
				  "list the devices");
}

const struct pulse_sink *pulse_sink_named(const struct pulse *pulse,
					  const char *name)
{
	for (size_t i = 0; i < pulse->sinks; i++)
		if (!strcmp(pulse->sink[i].name, name))
			return &pulse->sink[i];
	return NULL;
}

const struct pulse_sink *pulse_sink_of_card(const struct pulse *pulse,
					    int index)
{
	for (size_t i = 0; i < pulse->sinks; i++)
		if (pulse->sink[i].is_pinna && pulse->sink[i].card == index)
			return &pulse->sink[i];
	return NULL;
}

const struct pulse_sink *pulse_choose_output(const struct pulse *pulse,
					     const struct record *record)
{
	const struct pulse_sink *best = NULL;
	s64 most = INT64_MIN;

	for (size_t i = 0; i < pulse->sinks; i++) {
		const struct pulse_sink *sink = &pulse->sink[i];
		s64 score = (s64)record_preference(record, sink->name,
						   sink->device) *
				    INT32_MAX +
			    sink->rank;

		if (sink->is_real && score > most) {
			best = sink;
			most = score;
		}
	}
	return best;
}

struct search {
	const struct pulse *pulse;
	int card_index;
	struct pulse_stream *stream;
};

static void on_stream(pa_context *context, const pa_sink_input_info *info,
		      int end, void *data)
{
	const struct search *search = data;
	struct pulse_stream *stream = search->stream;

	(void)context;
	if (end ||
	    number_of(info->proplist, PROPERTY_CARD, -1) != search->card_index)
		return;
	stream->index = info->index;
	stream->is_silent = info->mute ||
			    (info->has_volume &&
			     pa_cvolume_max(&info->volume) == PA_VOLUME_MUTED);
	stream->loops =
		!strcmp(property(info->proplist, PROPERTY_LOOPS), "true");
	for (size_t i = 0; i < search->pulse->sinks; i++)
		if (search->pulse->sink[i].index == info->sink)
			stream->output = &search->pulse->sink[i];
}

int pulse_find_link(struct pulse *pulse, int card_index,
		    struct pulse_stream *stream)
{
	struct search search = { pulse, card_index, stream };

	*stream = (struct pulse_stream){ 0 };
	return pulse_finish(pulse,
			    pa_context_get_sink_input_info_list(
				    pulse->context, on_stream, &search),
			    "list the streams");
}

struct tally {
	u32 sink;
	u32 channels;
};

static void on_player(pa_context *context, const pa_sink_input_info *info,
		      int end, void *data)
{
	struct tally *tally = data;

	(void)context;
	if (!end && info->sink == tally->sink)
		tally->channels =
			max_t(u32, tally->channels, info->channel_map.channels);
}

int pulse_count_channels(struct pulse *pulse, const struct pulse_sink *sink,
			 u32 *channels)
{
	struct tally tally = { sink->index, 0 };
	int err = pulse_finish(pulse,
			       pa_context_get_sink_input_info_list(
				       pulse->context, on_player, &tally),
			       "list the streams");

	*channels = tally.channels;
	return err;
}

int pulse_set_profile(struct pulse *pulse, const char *device,
		      const char *profile)
{
	return pulse_finish(
		pulse,
		pa_context_set_card_profile_by_name(pulse->context, device,
						    profile, on_answer, pulse),
		"set the profile");
}

int pulse_set_offset(struct pulse *pulse, const struct pulse_sink *sink,
		     s64 offset_us)
{
	if (!*sink->port)
		return 0;
	return pulse_finish(pulse,
			    pa_context_set_port_latency_offset(
				    pulse->context, sink->device, sink->port,
				    offset_us, on_answer, pulse),
			    "set the latency");
}

int pulse_set_level(struct pulse *pulse, const struct pulse_sink *sink,
		    struct loudness level)
{
	pa_cvolume volume = sink->volume;
	int err;

	pa_cvolume_scale(&volume, pa_sw_volume_from_linear(level.gain));
	err = pulse_finish(
		pulse,
		pa_context_set_sink_volume_by_name(pulse->context, sink->name,
						   &volume, on_answer, pulse),
		"set the volume");
	if (err)
		return err;
	return pulse_finish(
		pulse,
		pa_context_set_sink_mute_by_name(pulse->context, sink->name,
						 level.muted, on_answer, pulse),
		"set the mute");
}

int pulse_set_default(struct pulse *pulse, const char *name)
{
	pa_usec_t deadline = pa_rtclock_now() + TIME_LIMIT_US;
	char wanted[OUTPUT_NAME_BYTES];
	int err;

	snprintf(wanted, sizeof(wanted), "%s", name);
	err = pulse_finish(pulse,
			   pa_context_set_default_sink(pulse->context, wanted,
						       on_answer, pulse),
			   "set the default output");
	/* PipeWire only passes the wish on to its session manager. */
	while (!err && strcmp(pulse->default_name, wanted) != 0) {
		pa_msleep(STEP_MS);
		err = pa_rtclock_now() < deadline ? pulse_survey(pulse) :
						    failure_timeout(pulse);
	}
	return err;
}

int pulse_open(struct pulse *pulse)
{
	return pulse_connect(pulse) ?: pulse_survey(pulse);
}
