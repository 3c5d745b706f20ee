// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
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
	if (pa_mainloop_prepare(pulse->loop, timeout_ms * 1000) < 0 ||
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
	pulse->title = info->server_name &&
				       strstr(info->server_name, "PipeWire") ?
			       "PipeWire" :
			       "PulseAudio";
	snprintf(pulse->default_name, OUTPUT_NAME_BYTES, "%s",
		 info->default_sink_name ? info->default_sink_name : "");
}

static void describe(struct pulse_sink *sink, const pa_sink_info *info)
{
	const char *driver =
		pa_proplist_gets(info->proplist, "alsa.driver_name");
	const char *card = pa_proplist_gets(info->proplist, "alsa.card");

	snprintf(sink->name, sizeof(sink->name), "%s", info->name);
	text_copy_clean(sink->title, sizeof(sink->title),
			info->description ? info->description : info->name);
	sink->card = card ? (int)strtol(card, NULL, 10) : -1;
	sink->is_pinna = driver && !strcmp(driver, "snd_pinna");
	sink->is_real = !sink->is_pinna &&
			(info->flags & (PA_SINK_HARDWARE | PA_SINK_NETWORK));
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
	describe(&more[pulse->sinks++], info);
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
	return pulse_finish(
		pulse, pa_context_get_sink_info_list(context, on_sink, pulse),
		"list the outputs");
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
	if (err || level.muted == sink->level.muted)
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
