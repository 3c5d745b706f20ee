// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: clicks pipewire|pulse|alsa DEVICE CHANNEL FIRST_SECOND COUNT
 *
 * Plays a click at each whole second of the monotonic clock, as a video player would
 * time it: by the latency that it is told of.
 */
#include <alsa/asoundlib.h>
#include <math.h>
#include <pipewire/pipewire.h>
#include <pulse/pulseaudio.h>
#include <spa/param/audio/format-utils.h>
#include <time.h>

#define RATE 48000
#define BLOCK 480
#define BUFFER_MS 200

static pa_mainloop *events;
static pa_stream *server;
static snd_pcm_t *pcm;
static struct pw_stream *stream;
static long channel, second, end;

/* Fills frames that will be heard from @start_s on. */
static void fill(short (*samples)[2], long frames, double start_s)
{
	long at = lround(((double)second - start_s) * RATE);

	memset(samples, 0, frames * sizeof(*samples));
	if (at < frames && second++ < end)
		samples[at < 0 ? 0 : at][channel] = 16000;
}

static void process(void *loop)
{
	struct pw_buffer *buffer = pw_stream_dequeue_buffer(stream);
	struct pw_time time;

	if (!buffer)
		return;
	pw_stream_get_time_n(stream, &time, sizeof(time));
	fill(buffer->buffer->datas->data, (long)buffer->requested,
	     (double)time.now / 1e9 +
		     (double)(time.delay + (long)time.buffered) / RATE);
	*buffer->buffer->datas->chunk =
		(struct spa_chunk){ .size = 4 * buffer->requested,
				    .stride = 4 };
	pw_stream_queue_buffer(stream, buffer);
	if (second > end)
		pw_main_loop_quit(loop);
}

static int play_natively(const char *device)
{
	static const struct pw_stream_events callbacks = {
		PW_VERSION_STREAM_EVENTS, .process = process
	};
	struct spa_audio_info_raw format = {
		.format = SPA_AUDIO_FORMAT_S16,
		.rate = RATE,
		.channels = 2,
		.position = { SPA_AUDIO_CHANNEL_FL, SPA_AUDIO_CHANNEL_FR },
	};
	uint8_t room[1024];
	struct spa_pod_builder builder =
		SPA_POD_BUILDER_INIT(room, sizeof(room));
	const struct spa_pod *param = spa_format_audio_raw_build(
		&builder, SPA_PARAM_EnumFormat, &format);
	struct pw_main_loop *loop;

	pw_init(NULL, NULL);
	loop = pw_main_loop_new(NULL);
	stream = pw_stream_new_simple(
		pw_main_loop_get_loop(loop), "clicks",
		pw_properties_new(PW_KEY_MEDIA_TYPE, "Audio",
				  PW_KEY_TARGET_OBJECT, device, NULL),
		&callbacks, loop);
	return pw_stream_connect(stream, PW_DIRECTION_OUTPUT, PW_ID_ANY,
				 PW_STREAM_FLAG_AUTOCONNECT |
					 PW_STREAM_FLAG_MAP_BUFFERS |
					 PW_STREAM_FLAG_RT_PROCESS,
				 &param, 1) < 0 ||
	       pw_main_loop_run(loop) < 0;
}

static void take_events(void)
{
	if (pa_mainloop_iterate(events, 1, NULL) < 0 ||
	    (server && pa_stream_get_state(server) == PA_STREAM_FAILED))
		exit(EXIT_FAILURE);
}

static void open_server(const char *device)
{
	const pa_sample_spec format = { PA_SAMPLE_S16NE, RATE, 2 };
	const pa_buffer_attr sizes = { -1, RATE / 1000 * BUFFER_MS * 4, -1, -1,
				       -1 };
	pa_context *context;

	events = pa_mainloop_new();
	context = pa_context_new(pa_mainloop_get_api(events), "clicks");
	pa_context_connect(context, NULL, 0, NULL);
	while (pa_context_get_state(context) != PA_CONTEXT_READY)
		take_events();
	server = pa_stream_new(context, device, &format, NULL);
	pa_stream_connect_playback(server, device, &sizes,
				   PA_STREAM_ADJUST_LATENCY, NULL, NULL);
	while (pa_stream_get_state(server) != PA_STREAM_READY)
		take_events();
}

static void open_pcm(const char *device)
{
	if (snd_pcm_open(&pcm, device, SND_PCM_STREAM_PLAYBACK, 0) ||
	    snd_pcm_set_params(pcm, SND_PCM_FORMAT_S16,
			       SND_PCM_ACCESS_RW_INTERLEAVED, 2, RATE, 0,
			       1000 * BUFFER_MS))
		exit(EXIT_FAILURE);
}

/* What the server reports, and not libpulse's guess from earlier reports. */
static double ask_server_s(void)
{
	pa_operation *question;
	pa_usec_t us = 0;

	while (pa_stream_writable_size(server) < BLOCK * 4)
		take_events();
	question = pa_stream_update_timing_info(server, NULL, NULL);
	while (pa_operation_get_state(question) == PA_OPERATION_RUNNING)
		take_events();
	pa_operation_unref(question);
	pa_stream_get_latency(server, &us, NULL);
	return (double)us / 1e6;
}

/* When the next frame to be written will be heard. */
static double next_frame_s(void)
{
	snd_pcm_sframes_t frames = 0;
	struct timespec now;
	double delay_s;

	if (pcm)
		snd_pcm_delay(pcm, &frames);
	delay_s = pcm ? (double)frames / RATE : ask_server_s();
	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9 + delay_s;
}

int main(int argc, char **argv)
{
	short block[BLOCK][2];

	if (argc != 6)
		return 2;
	channel = atol(argv[3]);
	second = atol(argv[4]);
	end = second + atol(argv[5]);
	if (!strcmp(argv[1], "pipewire"))
		return play_natively(argv[2]);
	if (!strcmp(argv[1], "pulse"))
		open_server(argv[2]);
	else
		open_pcm(argv[2]);
	while (second <= end) {
		fill(block, BLOCK, next_frame_s());
		if (pcm ? snd_pcm_writei(pcm, block, BLOCK) < 0 :
			  pa_stream_write(server, block, sizeof(block), NULL, 0,
					  PA_SEEK_RELATIVE))
			return EXIT_FAILURE;
	}
	return 0;
}
