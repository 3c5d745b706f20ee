// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/error.h"
#include "card/float_pcm.h"
#include "design/source/speakers.h"

#define CHUNK_BYTES \
	(sizeof(s32) * FLOAT_PCM_CHUNK_FRAMES * FLOAT_PCM_MAX_CHANNELS)

/* ALSA's order, for a device that tells none. */
static const unsigned int usual_map[] = {
	SND_CHMAP_FL, SND_CHMAP_FR,  SND_CHMAP_RL, SND_CHMAP_RR,
	SND_CHMAP_FC, SND_CHMAP_LFE, SND_CHMAP_SL, SND_CHMAP_SR,
};

/* By slot: its position, and what 5.1 may call it instead. */
static const unsigned int positions[PINNA_SLOT_SPEAKERS][2] = {
	[PINNA_SLOT_FL] = { SND_CHMAP_FL, SND_CHMAP_MONO },
	[PINNA_SLOT_FR] = { SND_CHMAP_FR },
	[PINNA_SLOT_FC] = { SND_CHMAP_FC },
	[PINNA_SLOT_BL] = { SND_CHMAP_RL },
	[PINNA_SLOT_BR] = { SND_CHMAP_RR },
	[PINNA_SLOT_SL] = { SND_CHMAP_SL, SND_CHMAP_RL },
	[PINNA_SLOT_SR] = { SND_CHMAP_SR, SND_CHMAP_RR },
	[PINNA_SLOT_TFL] = { SND_CHMAP_TFL },
	[PINNA_SLOT_TFR] = { SND_CHMAP_TFR },
	[PINNA_SLOT_TBL] = { SND_CHMAP_TRL },
	[PINNA_SLOT_TBR] = { SND_CHMAP_TRR },
};

int float_pcm_failure(const struct float_pcm *port, const char *action, int err)
{
	return pcm_failure(port->setup.name, port->setup.stream, action, err);
}

static int configure(struct float_pcm *port,
		     const struct float_pcm_setup *setup)
{
	int err = pcm_negotiate(port->pcm, setup->name, &port->params);

	if (err == PCM_NO_RATE)
		return failure(
			EINVAL,
			"%s: does not run at %u Hz; give --rate %u, or choose another device",
			setup->name, setup->rate, port->params.near_rate);
	if (err == PCM_NO_CHANNELS)
		return failure(
			EINVAL, "%s: has fewer than %u channels; %s",
			setup->name, setup->channels,
			setup->stream == SND_PCM_STREAM_CAPTURE ?
				"each ear needs its own, so use a stereo input" :
				"choose another device, or a lower --speakers");
	if (err == PCM_NO_FORMAT)
		return failure(
			EINVAL,
			"%s: has no usual format of 16 to 32 bits; name it with plughw: or plug: in front",
			setup->name);
	if (err)
		return err;
	err = pcm_set_thresholds(port->pcm, PCM_START_BY_HAND);
	return err < 0 ? float_pcm_failure(port, "set up its buffer", err) : 0;
}

int float_pcm_open(struct float_pcm *port, const struct float_pcm_setup *setup)
{
	float_pcm_close(port);
	port->setup = *setup;
	port->params = (struct pcm_params){
		.rate = setup->rate,
		.channels = setup->channels,
		.max_channels = FLOAT_PCM_MAX_CHANNELS,
		.buffer_frames = (u64)setup->rate * setup->buffer_ms / 1000,
	};
	return pcm_open(&port->pcm, setup->name, setup->stream) ?:
		       configure(port, setup);
}

static int find_position(const unsigned int *map, u32 channels,
			 unsigned int wanted)
{
	for (u32 i = 0; wanted && i < channels; i++)
		if ((map[i] & SND_CHMAP_POSITION_MASK) == wanted)
			return (int)i;
	return -1;
}

int float_pcm_channel_of(const struct float_pcm *port, u8 slot)
{
	snd_pcm_chmap_t *own __free(free) = snd_pcm_get_chmap(port->pcm);
	u32 channels = min_t(u32, port->params.channels, ARRAY_SIZE(usual_map));
	const unsigned int *map = usual_map;

	if (own && own->channels == port->params.channels &&
	    find_position(own->pos, own->channels, SND_CHMAP_FL) >= 0) {
		map = own->pos;
		channels = own->channels;
	}
	for (size_t i = 0; i < ARRAY_SIZE(positions[slot]); i++) {
		int channel = find_position(map, channels, positions[slot][i]);

		if (channel >= 0)
			return channel;
	}
	return failure(
		EINVAL,
		"%s: has no channel for %s; choose another device, or a lower --speakers",
		port->setup.name, slot_name(slot).text);
}

/* How samples lie in memory; @bits is 0 for floats. */
struct packing {
	size_t bytes;
	int bits;
};

static struct packing packing_of(const struct float_pcm *port)
{
	snd_pcm_format_t format = port->params.format;

	return (struct packing){
		.bytes = snd_pcm_format_size(format, 1),
		.bits = format == SND_PCM_FORMAT_FLOAT ?
				0 :
				snd_pcm_format_width(format),
	};
}

static void pack(u8 *to, float sample, struct packing packing)
{
	s64 value;

	sample = isfinite(sample) ? clamp_t(float, sample, -1, 1) : 0;
	if (!packing.bits) {
		memcpy(to, &sample, sizeof(sample));
		return;
	}
	value = llrint(sample * (double)((1LL << (packing.bits - 1)) - 1));
	for (size_t i = 0; i < packing.bytes; i++)
		to[i] = (u8)((u64)value >> 8 * i);
}

static float unpack(const u8 *from, struct packing packing)
{
	u32 value = 0;
	float sample;

	if (!packing.bits) {
		memcpy(&sample, from, sizeof(sample));
		return isfinite(sample) ? sample : 0;
	}
	for (size_t i = 0; i < packing.bytes; i++)
		value |= (u32)from[i] << 8 * i;
	/* To Q31, which also drops the padding of 24 bits in 32. */
	return (float)(s32)(value << (32 - packing.bits)) / -(float)S32_MIN;
}

long float_pcm_write(const struct float_pcm *port, const u32 *channel,
		     const float *const *plane, size_t frames)
{
	struct packing packing = packing_of(port);
	size_t step = packing.bytes * port->params.channels;
	u8 chunk[CHUNK_BYTES] __attribute__((__aligned__(8)));
	long done;

	frames = min_t(size_t, frames, FLOAT_PCM_CHUNK_FRAMES);
	memset(chunk, 0, frames * step);
	for (u32 side = 0; side < PINNA_EARS; side++)
		for (size_t i = 0; plane[side] && i < frames; i++)
			pack(chunk + i * step + channel[side] * packing.bytes,
			     plane[side][i], packing);
	done = snd_pcm_writei(port->pcm, chunk, frames);
	return done == -EAGAIN ? 0 : done;
}

long float_pcm_read(const struct float_pcm *port, const u32 *channel,
		    float *const *plane, size_t frames)
{
	struct packing packing = packing_of(port);
	size_t step = packing.bytes * port->params.channels;
	u8 chunk[CHUNK_BYTES] __attribute__((__aligned__(8)));
	long done =
		snd_pcm_readi(port->pcm, chunk,
			      min_t(size_t, frames, FLOAT_PCM_CHUNK_FRAMES));

	for (u32 side = 0; side < PINNA_EARS; side++)
		for (long i = 0; i < done; i++)
			plane[side][i] =
				unpack(chunk + i * step +
					       channel[side] * packing.bytes,
				       packing);
	return done == -EAGAIN ? 0 : done;
}

void float_pcm_close(struct float_pcm *port)
{
	pcm_close(&port->pcm);
}
