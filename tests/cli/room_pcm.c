// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An alsa-lib plugin that is a room: what one device plays, another records. It
 * has no clock, so a measurement runs as fast as it can be computed.
 *
 * In its configuration, "bytes" is the size of a sample and "map" an optional
 * channel map. At each start, the device NAME reads NAME.room from the working
 * directory: a line "noise xrun slow", and then lines "channel ear delay gain".
 * The start numbered xrun, from 1, loses samples; from the one numbered slow on,
 * time passes. At each stop it adds a line "NAME frames peak" to played.log.
 */
#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>
#include <math.h>

#define MAX_PATHS 64
#define MAX_FRAMES (1 << 20)
#define XRUN_FRAME 30000

struct device {
	snd_pcm_ioplug_t io;
	char name[32];
	char map[64];
	long bytes;
	int starts;
};

static struct {
	struct {
		unsigned int channel, ear, delay;
		double gain;
	} path[MAX_PATHS];
	int paths, xrun, slow;
	double noise, peak;
	unsigned long played;
	float heard[2][MAX_FRAMES];
} room;

static unsigned char *sample_at(const snd_pcm_channel_area_t *area,
				snd_pcm_uframes_t frame)
{
	return (unsigned char *)area->addr +
	       (area->first + frame * area->step) / 8;
}

static double get(const unsigned char *sample, long bytes)
{
	int value = 0;

	memcpy((char *)&value + 4 - bytes, sample, bytes);
	return value / 0x1p31;
}

static void put(unsigned char *sample, long bytes, double real)
{
	int value = (int)fmax(fmin(real * 0x1p31, 0x1p31 - 1), -0x1p31);

	memcpy(sample, (char *)&value + 4 - bytes, bytes);
}

static void play(const struct device *device,
		 const snd_pcm_channel_area_t *areas, snd_pcm_uframes_t frame)
{
	for (unsigned int i = 0; i < device->io.channels; i++)
		room.peak =
			fmax(room.peak, fabs(get(sample_at(&areas[i], frame),
						 device->bytes)));
	for (int i = 0; i < room.paths; i++) {
		unsigned long at = room.played + room.path[i].delay;

		if (at < MAX_FRAMES &&
		    room.path[i].channel < device->io.channels)
			room.heard[room.path[i].ear][at] +=
				room.path[i].gain *
				get(sample_at(&areas[room.path[i].channel],
					      frame),
				    device->bytes);
	}
	room.played++;
}

static snd_pcm_sframes_t transfer(snd_pcm_ioplug_t *io,
				  const snd_pcm_channel_area_t *areas,
				  snd_pcm_uframes_t offset,
				  snd_pcm_uframes_t frames)
{
	const struct device *device = io->private_data;

	for (snd_pcm_uframes_t i = 0; i < frames; i++) {
		if (io->stream == SND_PCM_STREAM_PLAYBACK) {
			play(device, areas, offset + i);
			continue;
		}
		for (int ear = 0; ear < 2; ear++)
			put(sample_at(&areas[ear], offset + i), device->bytes,
			    room.heard[ear][(io->appl_ptr + i) % MAX_FRAMES] +
				    room.noise * (2 * drand48() - 1));
	}
	return (snd_pcm_sframes_t)frames;
}

static snd_pcm_sframes_t pointer(snd_pcm_ioplug_t *io)
{
	const struct device *device = io->private_data;
	unsigned long most = io->appl_ptr + io->buffer_size / 2;

	if (io->state != SND_PCM_STATE_RUNNING)
		return 0;
	if (io->stream == SND_PCM_STREAM_CAPTURE)
		return (long)(room.played < most ? room.played : most);
	if (device->starts == room.xrun && room.played > XRUN_FRAME)
		return -EPIPE;
	if (room.slow && device->starts >= room.slow)
		usleep(50000);
	return (long)room.played;
}

static int prepare(snd_pcm_ioplug_t *io)
{
	const struct device *device = io->private_data;
	char path[64];
	FILE *file;

	if (io->stream == SND_PCM_STREAM_CAPTURE)
		return 0;
	memset(&room, 0, sizeof(room));
	snprintf(path, sizeof(path), "%s.room", device->name);
	file = fopen(path, "r");
	if (!file)
		return -errno;
	if (fscanf(file, "%lf %d %d", &room.noise, &room.xrun, &room.slow) == 3)
		while (room.paths < MAX_PATHS &&
		       fscanf(file, "%u %u %u %lf",
			      &room.path[room.paths].channel,
			      &room.path[room.paths].ear,
			      &room.path[room.paths].delay,
			      &room.path[room.paths].gain) == 4)
			room.paths++;
	return fclose(file);
}

static int start(snd_pcm_ioplug_t *io)
{
	struct device *device = io->private_data;

	device->starts++;
	return 0;
}

static int stop(snd_pcm_ioplug_t *io)
{
	const struct device *device = io->private_data;
	FILE *log;

	if (io->stream == SND_PCM_STREAM_CAPTURE || !room.played)
		return 0;
	log = fopen("played.log", "a");
	if (!log)
		return -errno;
	fprintf(log, "%s %lu %g\n", device->name, room.played, room.peak);
	room.played = 0;
	return fclose(log);
}

static snd_pcm_chmap_t *get_chmap(snd_pcm_ioplug_t *io)
{
	const struct device *device = io->private_data;

	return *device->map ? snd_pcm_chmap_parse_string(device->map) : NULL;
}

static int release(snd_pcm_ioplug_t *io)
{
	free(io->private_data);
	return 0;
}

static const snd_pcm_ioplug_callback_t callbacks = {
	.start = start,
	.stop = stop,
	.pointer = pointer,
	.transfer = transfer,
	.close = release,
	.prepare = prepare,
	.get_chmap = get_chmap,
};

static void constrain(struct device *device)
{
	static const unsigned int access = SND_PCM_ACCESS_RW_INTERLEAVED;
	static const unsigned int formats[] = {
		[2] = SND_PCM_FORMAT_S16_LE,
		[3] = SND_PCM_FORMAT_S24_3LE,
		[4] = SND_PCM_FORMAT_S32_LE,
	};
	snd_pcm_ioplug_t *io = &device->io;

	snd_pcm_ioplug_set_param_list(io, SND_PCM_IOPLUG_HW_ACCESS, 1, &access);
	snd_pcm_ioplug_set_param_list(io, SND_PCM_IOPLUG_HW_FORMAT, 1,
				      &formats[device->bytes]);
	snd_pcm_ioplug_set_param_minmax(
		io, SND_PCM_IOPLUG_HW_CHANNELS, 2,
		io->stream == SND_PCM_STREAM_CAPTURE ? 2 : 8);
	snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_RATE, 48000,
					48000);
}

SND_PCM_PLUGIN_DEFINE_FUNC(room)
{
	struct device *device = calloc(1, sizeof(*device));
	const char *map = "";
	snd_config_t *field;
	int err;

	(void)root;
	if (!device)
		return -ENOMEM;
	device->bytes = 4;
	if (!snd_config_search(conf, "bytes", &field))
		snd_config_get_integer(field, &device->bytes);
	if (!snd_config_search(conf, "map", &field))
		snd_config_get_string(field, &map);
	snprintf(device->map, sizeof(device->map), "%s", map);
	snprintf(device->name, sizeof(device->name), "%s", name);
	device->io = (snd_pcm_ioplug_t){
		.version = SND_PCM_IOPLUG_VERSION,
		.name = "room",
		.flags = SND_PCM_IOPLUG_FLAG_BOUNDARY_WA,
		.poll_fd = -1,
		.callback = &callbacks,
		.private_data = device,
	};
	err = snd_pcm_ioplug_create(&device->io, name, stream, mode);
	if (err < 0) {
		free(device);
		return err;
	}
	constrain(device);
	*pcmp = device->io.pcm;
	return 0;
}

SND_PCM_PLUGIN_SYMBOL(room)
