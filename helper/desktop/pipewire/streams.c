// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <spa/param/audio/format-utils.h>
#include <spa/param/props.h>

#include "base/alloc.h"
#include "bridge/gate.h"
#include "desktop/pipewire/streams.h"
#include "desktop/properties.h"

#define TITLE "Pinna Virtual Surround"
#define FLAGS                                                      \
	(PW_STREAM_FLAG_AUTOCONNECT | PW_STREAM_FLAG_MAP_BUFFERS | \
	 PW_STREAM_FLAG_RT_PROCESS)

/* Of a sum of programs, in full scales; a step's input holds a little more. */
#define MAX_LEVEL 15

/* The sink has 7.1 at least, so that most changes of the filter leave it alone. */
#define LEAST_SPEAKERS (BIT_ULL(PINNA_SLOT_SR + 1) - 1)

#define CHANNEL(name) BIT_ULL(SPA_AUDIO_CHANNEL_##name)

/* By default, older versions fill the speakers that a program lacks from its others. */
#define SERVER_UPMIXES (!PW_CHECK_VERSION(0, 3, 68))

enum {
	SINK,
	OUTPUT,
	WAKER,
};

static const u32 positions[PINNA_SLOT_SPEAKERS] = {
	SPA_AUDIO_CHANNEL_FL,  SPA_AUDIO_CHANNEL_FR,  SPA_AUDIO_CHANNEL_FC,
	SPA_AUDIO_CHANNEL_LFE, SPA_AUDIO_CHANNEL_RL,  SPA_AUDIO_CHANNEL_RR,
	SPA_AUDIO_CHANNEL_SL,  SPA_AUDIO_CHANNEL_SR,  SPA_AUDIO_CHANNEL_RC,
	SPA_AUDIO_CHANNEL_TFL, SPA_AUDIO_CHANNEL_TFR, SPA_AUDIO_CHANNEL_TRL,
	SPA_AUDIO_CHANNEL_TRR,
};

/*
 * This and the next seven run in the real-time thread: no allocation, and no waiting.
 * As on the card's PCMs, the one surround pair of 5.1 is at the sides whatever its label.
 */
static void place_surround(struct pinna_step *step, u64 played)
{
	bool has_sides = played & (CHANNEL(SL) | CHANNEL(SR));

	step->slot[PINNA_SLOT_BL] = has_sides ? PINNA_SLOT_BL : PINNA_SLOT_SL;
	step->slot[PINNA_SLOT_BR] = has_sides ? PINNA_SLOT_BR : PINNA_SLOT_SR;
}

static s32 to_step(float sample)
{
	return isfinite(sample) ? (s32)lrintf(clamp_t(float, sample, -MAX_LEVEL,
						      MAX_LEVEL) *
					      PINNA_STEP_FULL_SCALE) :
				  0;
}

/* Fills one @channel of the step. What stereo programs play in the front pair gets its own two. */
static void take_channel(struct streams *streams, const float *samples,
			 u32 channel, u32 frames, enum tap_mode mode)
{
	const float *tapped = mode == TAP_MIXED &&
					      channel < streams->tap.channels ?
				      streams->tap.samples[channel] :
				      NULL;
	bool used = !SERVER_UPMIXES || (atomic_load(&streams->played) &
					BIT_ULL(streams->position[channel]));
	s32 *frame = streams->in;

	for (size_t i = 0; i < frames;
	     i++, frame += streams->request.channels) {
		float all = samples[i * streams->channels + channel];
		float stereo = tapped ? tapped[i] : 0;

		if (mode == TAP_ONLY_STEREO && channel < TAP_SIDES)
			stereo = all;
		frame[channel] = used ? to_step(all - stereo) : 0;
		if (channel < TAP_SIDES)
			frame[streams->channels + channel] = to_step(stereo);
	}
}

static u32 take_input(struct streams *streams, const struct spa_data *data)
{
	const struct spa_io_position *cycle = atomic_load(&streams->cycle);
	u32 offset = min_t(u32, data->chunk->offset, data->maxsize);
	u32 bytes = min_t(u32, data->chunk->size, data->maxsize - offset);
	u32 frames = min_t(u32, bytes / sizeof(float) / streams->channels,
			   PINNA_MAX_STEP_FRAMES);
	enum tap_mode mode = stereo_tap_begin(&streams->tap,
					      cycle ? &cycle->clock : NULL,
					      streams->request.rate, frames);

	if (!data->data)
		return 0;
	place_surround(&streams->request, atomic_load(&streams->played));
	for (u32 channel = 0; channel < streams->channels; channel++)
		take_channel(streams,
			     SPA_PTROFF(data->data, offset, const float),
			     channel, frames, mode);
	return frames;
}

static void process_sink(void *data)
{
	struct streams *streams = data;
	struct pinna_step *step = &streams->request;
	struct pw_buffer *buffer;
	struct pw_time time;

	/* Only the newest counts: any backlog would be a delay that nobody is told of. */
	for (step->frames = 0;
	     (buffer = pw_stream_dequeue_buffer(streams->sink));) {
		step->frames = take_input(streams, buffer->buffer->datas);
		pw_stream_queue_buffer(streams->sink, buffer);
	}
	if (!pw_stream_get_time_n(streams->output, &time, sizeof(time)) &&
	    time.rate.denom)
		step->delay_frames =
			clamp_t(s64,
				time.delay * step->rate * time.rate.num /
					time.rate.denom,
				0, PINNA_MAX_DELAY_FRAMES);
	if (!step->frames || snd_hwdep_ioctl(streams->attachment->card->hwdep,
					     PINNA_IOCTL_STEP, step) < 0)
		memset(streams->out, 0,
		       sizeof(s32) * PINNA_EARS * step->frames);
	if (atomic_exchange(&streams->at_once, false))
		streams->gate = atomic_load(&streams->audible) ? GATE_OPEN : 0;
	gate_run(&streams->gate, atomic_load(&streams->audible), streams->out,
		 step->frames);
	streams->ready_frames = step->frames;
	pw_stream_trigger_process(streams->output);
}

/* Queues stereo @samples, or for NULL as much silence as the graph asks for. */
static void play(struct pw_stream *stream, const s32 *samples, u32 frames)
{
	struct pw_buffer *buffer = pw_stream_dequeue_buffer(stream);
	const u32 stride = PINNA_EARS * sizeof(float);
	struct spa_data *data;

	if (!buffer)
		return;
	data = buffer->buffer->datas;
	if (!samples && buffer->requested)
		frames = (u32)buffer->requested;
	frames = min_t(u32, frames, data->data ? data->maxsize / stride : 0);
	for (u32 i = 0; i < frames * PINNA_EARS; i++)
		((float *)data->data)[i] =
			samples ? (float)samples[i] / -(float)S32_MIN : 0;
	*data->chunk = (struct spa_chunk){ .size = frames * stride,
					   .stride = (int)stride };
	pw_stream_queue_buffer(stream, buffer);
}

static void process_output(void *data)
{
	struct streams *streams = data;

	play(streams->output, streams->out, streams->ready_frames);
	streams->ready_frames = 0;
}

static void process_waker(void *data)
{
	const struct streams *streams = data;

	play(streams->waker, NULL, PINNA_MAX_STEP_FRAMES);
}

static void on_state(void *data, enum pw_stream_state old,
		     enum pw_stream_state state, const char *error)
{
	struct streams *streams = data;

	(void)old;
	if (streams->closing || streams->err)
		return;
	if (state == PW_STREAM_STATE_ERROR)
		streams->err = failure(
			EIO,
			"PipeWire: cannot play: %s; connect the headphones",
			error);
	else if (state == PW_STREAM_STATE_UNCONNECTED)
		streams->err = failure(
			EIO, "PipeWire: it has removed the link's node");
}

static void on_sink_state(void *data, enum pw_stream_state old,
			  enum pw_stream_state state, const char *error)
{
	struct streams *streams = data;

	on_state(streams, old, state, error);
	if (state != PW_STREAM_STATE_STREAMING)
		atomic_store(&streams->at_once, true);
	if (old == PW_STREAM_STATE_STREAMING && !streams->err)
		streams->err = attachment_set_delay(streams->attachment, 0);
}

/* What players are told: all that is behind the link, and the engine's share. */
static void tell_latency(const struct streams *streams)
{
	struct spa_latency_info latency = streams->behind;
	u64 ns = SPA_NSEC_PER_SEC * streams->latency_frames /
		 streams->request.rate;
	u8 room[512];
	struct spa_pod_builder builder =
		SPA_POD_BUILDER_INIT(room, sizeof(room));
	const struct spa_pod *param;

	latency.min_ns += ns;
	latency.max_ns += ns;
	param = spa_latency_build(&builder, SPA_PARAM_Latency, &latency);
	if (streams->sink)
		pw_stream_update_params(streams->sink, &param, 1);
}

static void on_output_param(void *data, u32 id, const struct spa_pod *param)
{
	struct streams *streams = data;
	struct spa_latency_info latency;

	if (id != SPA_PARAM_Latency || !param ||
	    spa_latency_parse(param, &latency) < 0 ||
	    latency.direction != SPA_DIRECTION_INPUT)
		return;
	streams->behind = latency;
	tell_latency(streams);
}

static void on_sink_io(void *data, u32 id, void *area, u32 size)
{
	struct streams *streams = data;

	(void)size;
	if (id == SPA_IO_Position)
		atomic_store(&streams->cycle, area);
}

static void on_sink_control(void *data, u32 id,
			    const struct pw_stream_control *control)
{
	struct streams *streams = data;
	struct loudness level = streams->level;
	float loudest = 0;

	for (u32 i = 0; i < control->n_values; i++)
		loudest = fmaxf(loudest, control->values[i]);
	if (id == SPA_PROP_channelVolumes && control->n_values)
		level.gain = loudest;
	else if (id == SPA_PROP_mute)
		level.muted = loudest > 0;
	streams->level_news |= level.gain != streams->level.gain ||
			       level.muted != streams->level.muted;
	streams->level = level;
}

/* A node that has soft volumes applies those, and only shows the others. */
void streams_show_level(struct streams *streams, struct loudness level)
{
	float shown[PINNA_SLOT_SPEAKERS], applied[PINNA_SLOT_SPEAKERS];
	float muted = level.muted, off = 0;
	u32 channels = streams->channels;

	for (u32 i = 0; i < channels; i++) {
		shown[i] = (float)level.gain;
		applied[i] = 1;
	}
	pw_stream_set_control(streams->sink, SPA_PROP_channelVolumes, channels,
			      shown, SPA_PROP_mute, 1, &muted,
			      SPA_PROP_softVolumes, channels, applied,
			      SPA_PROP_softMute, 1, &off, 0);
	streams->level = (struct loudness){ shown[0], level.muted };
	streams->level_news = false;
}

static const struct pw_stream_events events[] = {
	[SINK] = { .version = PW_VERSION_STREAM_EVENTS,
		   .state_changed = on_sink_state,
		   .control_info = on_sink_control,
		   .io_changed = on_sink_io,
		   .process = process_sink },
	[OUTPUT] = { .version = PW_VERSION_STREAM_EVENTS,
		     .state_changed = on_state,
		     .param_changed = on_output_param,
		     .process = process_output },
	[WAKER] = { .version = PW_VERSION_STREAM_EVENTS,
		    .process = process_waker },
};

/* The link keeps the volume and the output itself, so the session manager must not. */
static const char *const own_properties[] = {
	[SINK] =
		"media.class=Audio/Sink node.virtual=true priority.session=1 device.icon-name=audio-headphones state.restore-props=false channelmix.min-volume=1 channelmix.max-volume=1",
	[OUTPUT] =
		"media.class=Stream/Output/Audio node.passive=true state.restore-target=false application.icon-name=audio-headphones",
	[WAKER] =
		"media.class=Stream/Output/Audio node.dont-reconnect=true node.dont-fallback=true state.restore-target=false",
};

static struct pw_properties *properties_of(const struct streams *streams,
					   int role)
{
	static const char *const endings[] = { "", ".output", ".waker" };
	struct pw_properties *properties =
		pw_properties_new_string(own_properties[role]);

	if (!properties)
		return NULL;
	pw_properties_setf(properties, PW_KEY_NODE_NAME, "%s%s", streams->name,
			   endings[role]);
	pw_properties_set(properties, PW_KEY_NODE_DESCRIPTION, TITLE);
	pw_properties_set(properties, PW_KEY_MEDIA_TYPE, "Audio");
	if (role == WAKER) {
		pw_properties_set(properties, PW_KEY_TARGET_OBJECT,
				  streams->name);
		pw_properties_set(properties, PW_KEY_APP_NAME,
				  "ALSA programs on Pinna");
		return properties;
	}
	pw_properties_set(properties, PW_KEY_NODE_GROUP, streams->name);
	pw_properties_set(properties, PW_KEY_NODE_LINK_GROUP, streams->name);
	pw_properties_setf(properties, PROPERTY_CARD, "%d",
			   streams->attachment->card->index);
	return properties;
}

static int open_stream(struct streams *streams, struct pw_stream **stream,
		       int role)
{
	const struct pinna_step *step = &streams->request;
	struct spa_audio_info_raw format = {
		.format = SPA_AUDIO_FORMAT_F32,
		.rate = step->rate,
		.channels = role == SINK ? streams->channels : PINNA_EARS,
	};
	u8 room[1024];
	struct spa_pod_builder builder =
		SPA_POD_BUILDER_INIT(room, sizeof(room));
	const struct spa_pod *param;
	int err;

	for (u32 i = 0; i < format.channels; i++)
		format.position[i] = streams->position[i];
	param = spa_format_audio_raw_build(&builder, SPA_PARAM_EnumFormat,
					   &format);
	*stream = pw_stream_new(streams->core, TITLE,
				properties_of(streams, role));
	if (!*stream)
		return failure_memory();
	pw_stream_add_listener(*stream, &streams->listener[role], &events[role],
			       streams);
	err = pw_stream_connect(
		*stream,
		role == SINK ? PW_DIRECTION_INPUT : PW_DIRECTION_OUTPUT,
		PW_ID_ANY,
		FLAGS | (role == OUTPUT ? PW_STREAM_FLAG_TRIGGER : 0), &param,
		1);
	return err < 0 ? failure(EIO,
				 "PipeWire: cannot make a node: %s; restart it",
				 strerror(-err)) :
			 0;
}

/* All stop before any goes, since the real-time thread uses one from another. */
void streams_close(struct streams *streams)
{
	struct pw_stream **all[] = { &streams->waker, &streams->sink,
				     &streams->output };

	streams->closing = true;
	stereo_tap_close(&streams->tap);
	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		if (*all[i])
			pw_stream_disconnect(*all[i]);
	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		if (*all[i])
			pw_stream_destroy(no_free_ptr(*all[i]));
	atomic_store(&streams->cycle, NULL);
	streams->closing = false;
}

int streams_keep_awake(struct streams *streams, bool awake)
{
	if (awake)
		return streams->waker ?
			       0 :
			       open_stream(streams, &streams->waker, WAKER);
	if (streams->waker) {
		pw_stream_disconnect(streams->waker);
		pw_stream_destroy(no_free_ptr(streams->waker));
	}
	return 0;
}

void streams_set_audible(struct streams *streams, bool audible, bool fade)
{
	atomic_store(&streams->audible, audible);
	if (!audible && !fade)
		atomic_store(&streams->at_once, true);
}

/* What the sink lacks, mono too, the server mixes into the speakers that it has. */
void streams_expect(struct streams *streams, const struct graph *graph)
{
	u32 id = pw_stream_get_node_id(streams->sink);
	const struct object *sink = graph_find(graph, OBJECT_NODE, id);
	u64 channels = graph_channels_into(graph, id);
	u64 others = channels & ~CHANNEL(MONO);

	for (u32 i = 0; i < streams->channels; i++)
		others &= ~BIT_ULL(streams->position[i]);
	if (channels & CHANNEL(MONO))
		channels |= CHANNEL(FL) | CHANNEL(FR);
	atomic_store(&streams->played, others ? ~0ULL : channels);
	if (sink && streams->has_stereo)
		stereo_tap_follow(&streams->tap, graph, sink);
	else
		stereo_tap_close(&streams->tap);
}

static int streams_open(struct streams *streams, u32 rate, u64 speakers)
{
	const char *id = streams->attachment->card->id;
	struct pinna_step *step = &streams->request;
	bool is_first = !strcmp(id, PINNA_DRIVER_NAME);

	snprintf(streams->name, sizeof(streams->name), "pinna%s%s",
		 is_first ? "" : "-", is_first ? "" : id);
	*step = (struct pinna_step){ .size = sizeof(*step),
				     .rate = rate,
				     .in = (uintptr_t)streams->in,
				     .out = (uintptr_t)streams->out };
	for (u32 slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		if (speakers & BIT_ULL(slot)) {
			streams->position[step->channels] = positions[slot];
			step->slot[step->channels++] = slot;
		}
	streams->channels = step->channels;
	step->slot[step->channels++] = PINNA_SLOT_STEREO_L;
	step->slot[step->channels++] = PINNA_SLOT_STEREO_R;
	streams->tap.channels = SERVER_UPMIXES ? streams->channels : TAP_SIDES;
	streams->tap.position = streams->position;
	streams->speakers = speakers;
	atomic_store(&streams->played, ~0ULL);
	streams->behind = SPA_LATENCY_INFO(SPA_DIRECTION_INPUT);
	streams->latency_frames = 0;
	/* The output first: the sink's first cycle triggers it. */
	return open_stream(streams, &streams->output, OUTPUT) ?:
		       open_stream(streams, &streams->sink, SINK);
}

int streams_follow(struct streams *streams, const struct pinna_status *status)
{
	u64 wanted = LEAST_SPEAKERS;
	int err = 0;

	for (u32 i = 0; i < status->inputs; i++)
		if (status->slot[i] < PINNA_SLOT_SPEAKERS)
			wanted |= BIT_ULL(status->slot[i]);
	streams->has_stereo =
		memchr(status->slot, PINNA_SLOT_STEREO_L, status->inputs);
	if (status->rate != streams->request.rate ||
	    (wanted & ~streams->speakers)) {
		streams_close(streams);
		err = streams_open(streams, status->rate, wanted);
	}
	if (!err && streams->latency_frames != status->latency_frames) {
		streams->latency_frames = status->latency_frames;
		tell_latency(streams);
	}
	return err;
}
