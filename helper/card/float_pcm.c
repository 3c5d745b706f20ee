// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/error.h"
#include "card/endpoint.h"
#include "card/pcm.h"
#include "design/speakers.h"

#define PERIODS 8
#define CHUNK_BYTES \
	(sizeof(s32) * ENDPOINT_CHUNK_FRAMES * ENDPOINT_MAX_CHANNELS)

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
};

static bool records(const struct endpoint *endpoint)
{
	return endpoint->setup.stream == SND_PCM_STREAM_CAPTURE;
}

int endpoint_failure(const struct endpoint *endpoint, const char *action,
		     int err)
{
	return pcm_failure(endpoint->setup.name, endpoint->setup.stream, action,
			   err);
}

static int choose_rate(const struct endpoint *endpoint,
		       snd_pcm_hw_params_t *params)
{
	unsigned int rate = endpoint->setup.rate;

	if (!snd_pcm_hw_params_set_rate(endpoint->pcm, params, rate, 0))
		return 0;
	snd_pcm_hw_params_set_rate_near(endpoint->pcm, params, &rate, NULL);
	return failure(
		EINVAL,
		"%s: does not run at %u Hz; give --rate %u, or choose another device",
		endpoint->setup.name, endpoint->setup.rate, rate);
}

static int choose_channels(struct endpoint *endpoint,
			   snd_pcm_hw_params_t *params)
{
	for (endpoint->channels = endpoint->setup.channels;
	     endpoint->channels <= ENDPOINT_MAX_CHANNELS; endpoint->channels++)
		if (!snd_pcm_hw_params_set_channels(endpoint->pcm, params,
						    endpoint->channels))
			return 0;
	return failure(EINVAL, "%s: has fewer than %u channels; %s",
		       endpoint->setup.name, endpoint->setup.channels,
		       records(endpoint) ?
			       "each ear needs its own, so use a stereo input" :
			       "choose another device, or a lower --speakers");
}

static int choose_format(struct endpoint *endpoint, snd_pcm_hw_params_t *params)
{
	endpoint->format = pcm_choose_format(endpoint->pcm, params, true);
	if (endpoint->format != SND_PCM_FORMAT_UNKNOWN)
		return 0;
	return failure(
		EINVAL,
		"%s: has no usual format of 16 to 32 bits; name it with plughw: or plug: in front",
		endpoint->setup.name);
}

static int choose_sizes(struct endpoint *endpoint, snd_pcm_hw_params_t *params)
{
	snd_pcm_uframes_t period;
	int err;

	endpoint->buffer_frames =
		(u64)endpoint->setup.rate * endpoint->setup.buffer_ms / 1000;
	err = snd_pcm_hw_params_set_buffer_size_near(endpoint->pcm, params,
						     &endpoint->buffer_frames);
	period = endpoint->buffer_frames / PERIODS;
	if (err >= 0)
		err = snd_pcm_hw_params_set_period_size_near(
			endpoint->pcm, params, &period, NULL);
	return err < 0 ? err : snd_pcm_hw_params(endpoint->pcm, params);
}

static int configure(struct endpoint *endpoint)
{
	snd_pcm_hw_params_t *params;
	int err;

	snd_pcm_hw_params_alloca(&params);
	err = snd_pcm_hw_params_any(endpoint->pcm, params);
	if (err < 0)
		return endpoint_failure(endpoint, "read its formats", err);
	err = choose_rate(endpoint, params);
	if (!err)
		err = choose_channels(endpoint, params);
	if (!err)
		err = choose_format(endpoint, params);
	if (err)
		return err;
	err = choose_sizes(endpoint, params);
	if (err >= 0)
		err = pcm_set_thresholds(endpoint->pcm, PCM_START_BY_HAND);
	return err < 0 ? endpoint_failure(endpoint, "set up its buffer", err) :
			 0;
}

int endpoint_open(struct endpoint *endpoint, const struct endpoint_setup *setup)
{
	int err;

	endpoint_close(endpoint);
	endpoint->setup = *setup;
	err = pcm_open(&endpoint->pcm, setup->name, setup->stream);
	return err ? err : configure(endpoint);
}

static int find_position(const unsigned int *map, u32 channels,
			 unsigned int wanted)
{
	for (u32 i = 0; wanted && i < channels; i++)
		if ((map[i] & SND_CHMAP_POSITION_MASK) == wanted)
			return (int)i;
	return -1;
}

int endpoint_channel_of(const struct endpoint *endpoint, u8 slot)
{
	snd_pcm_chmap_t *own __free(free) = snd_pcm_get_chmap(endpoint->pcm);
	u32 channels = min_t(u32, endpoint->channels, ARRAY_SIZE(usual_map));
	const unsigned int *map = usual_map;

	if (own && own->channels == endpoint->channels &&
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
		endpoint->setup.name, slot_name(slot).text);
}

/* How samples lie in memory; @bits is 0 for floats. */
struct packing {
	size_t bytes;
	int bits;
};

static struct packing packing_of(const struct endpoint *endpoint)
{
	snd_pcm_format_t format = endpoint->format;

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

long endpoint_write(const struct endpoint *endpoint, const u32 *channel,
		    const float *const *plane, size_t frames)
{
	struct packing packing = packing_of(endpoint);
	size_t step = packing.bytes * endpoint->channels;
	u8 chunk[CHUNK_BYTES] __attribute__((__aligned__(8)));
	long done;

	frames = min_t(size_t, frames, ENDPOINT_CHUNK_FRAMES);
	memset(chunk, 0, frames * step);
	for (u32 side = 0; side < PINNA_EARS; side++)
		for (size_t i = 0; plane[side] && i < frames; i++)
			pack(chunk + i * step + channel[side] * packing.bytes,
			     plane[side][i], packing);
	done = snd_pcm_writei(endpoint->pcm, chunk, frames);
	return done == -EAGAIN ? 0 : done;
}

long endpoint_read(const struct endpoint *endpoint, const u32 *channel,
		   float *const *plane, size_t frames)
{
	struct packing packing = packing_of(endpoint);
	size_t step = packing.bytes * endpoint->channels;
	u8 chunk[CHUNK_BYTES] __attribute__((__aligned__(8)));
	long done = snd_pcm_readi(endpoint->pcm, chunk,
				  min_t(size_t, frames, ENDPOINT_CHUNK_FRAMES));

	for (u32 side = 0; side < PINNA_EARS; side++)
		for (long i = 0; i < done; i++)
			plane[side][i] =
				unpack(chunk + i * step +
					       channel[side] * packing.bytes,
				       packing);
	return done == -EAGAIN ? 0 : done;
}

void endpoint_close(struct endpoint *endpoint)
{
	pcm_close(&endpoint->pcm);
}
