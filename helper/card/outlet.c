// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/outlet.h"
#include "card/pcm.h"

int outlet_failure(const struct outlet *outlet, const char *action, int err)
{
	return pcm_failure(outlet->name, SND_PCM_STREAM_PLAYBACK, action, err);
}

int outlet_open(struct outlet *outlet, const char *name)
{
	*outlet = (struct outlet){ .name = name };
	return pcm_open(&outlet->pcm, name, SND_PCM_STREAM_PLAYBACK);
}

static int choose_format(struct outlet *outlet, snd_pcm_hw_params_t *params)
{
	outlet->format = snd_pcm_hw_params_set_channels(outlet->pcm, params,
							PINNA_EARS) ?
				 SND_PCM_FORMAT_UNKNOWN :
				 pcm_choose_format(outlet->pcm, params, true);
	if (outlet->format != SND_PCM_FORMAT_UNKNOWN)
		return 0;
	return failure(
		EINVAL,
		"%s: takes no stereo of 16 to 32 bits; name it with plughw: or plug: in front",
		outlet->name);
}

static int choose_rate(struct outlet *outlet, snd_pcm_hw_params_t *params,
		       u32 rate)
{
	if (!snd_pcm_hw_params_set_rate(outlet->pcm, params, rate, 0))
		return 0;
	for (const u32 *other = card_rates; *other; other++)
		if (!snd_pcm_hw_params_test_rate(outlet->pcm, params, *other,
						 0))
			return failure(
				EINVAL,
				"%s: does not play at the card's %u Hz; run pinna load --rate %u",
				outlet->name, rate, *other);
	return failure(
		EINVAL,
		"%s: plays at none of the card's rates; choose another device, or a headset's A2DP profile",
		outlet->name);
}

static int choose_sizes(struct outlet *outlet, snd_pcm_hw_params_t *params)
{
	int err = snd_pcm_hw_params_set_period_size_near(
		outlet->pcm, params, &outlet->period_frames, NULL);

	/* A device with long periods needs a longer buffer than was asked for. */
	outlet->buffer_frames = max_t(snd_pcm_uframes_t, outlet->buffer_frames,
				      6 * outlet->period_frames);
	if (err >= 0)
		err = snd_pcm_hw_params_set_buffer_size_near(
			outlet->pcm, params, &outlet->buffer_frames);
	if (err >= 0)
		err = snd_pcm_hw_params(outlet->pcm, params);
	return err < 0 ? outlet_failure(outlet, "set up its buffer", err) : 0;
}

int outlet_configure(struct outlet *outlet, u32 rate, u32 period_frames,
		     u32 buffer_frames)
{
	snd_pcm_hw_params_t *params;
	int err;

	snd_pcm_hw_params_alloca(&params);
	err = snd_pcm_hw_params_any(outlet->pcm, params);
	if (err < 0)
		return outlet_failure(outlet, "read its formats", err);
	outlet->period_frames = period_frames;
	outlet->buffer_frames = buffer_frames;
	err = choose_rate(outlet, params, rate);
	if (!err)
		err = choose_format(outlet, params);
	return err ? err : choose_sizes(outlet, params);
}

int outlet_start(struct outlet *outlet, u32 silent_frames)
{
	static const s32 silence[OUTLET_CHUNK_FRAMES * PINNA_EARS];
	int err;

	snd_pcm_drop(outlet->pcm);
	err = pcm_set_thresholds(outlet->pcm, silent_frames);
	if (err >= 0)
		err = snd_pcm_prepare(outlet->pcm);
	for (u32 at = 0; err >= 0 && at < silent_frames;
	     at += OUTLET_CHUNK_FRAMES)
		err = outlet_write(outlet, silence,
				   min_t(u32, silent_frames - at,
					 OUTLET_CHUNK_FRAMES));
	if (err >= 0 && snd_pcm_state(outlet->pcm) == SND_PCM_STATE_PREPARED)
		err = snd_pcm_start(outlet->pcm);
	return min_t(int, err, 0);
}

static enum pinna_format integer_format(snd_pcm_format_t format)
{
	switch (format) {
	case SND_PCM_FORMAT_S16_LE:
		return PINNA_FORMAT_S16;
	case SND_PCM_FORMAT_S24_LE:
		return PINNA_FORMAT_S24;
	case SND_PCM_FORMAT_S24_3LE:
		return PINNA_FORMAT_S24_3;
	default:
		return PINNA_FORMAT_S32;
	}
}

int outlet_write(struct outlet *outlet, const s32 *samples, u32 frames)
{
	union {
		float real[OUTLET_CHUNK_FRAMES * PINNA_EARS];
		u8 bytes[sizeof(s32) * OUTLET_CHUNK_FRAMES * PINNA_EARS];
	} packed;

	if (outlet->format == SND_PCM_FORMAT_FLOAT)
		for (u32 i = 0; i < frames * PINNA_EARS; i++)
			packed.real[i] = (float)samples[i] / -(float)S32_MIN;
	else
		pinna_sample_pack(packed.bytes, integer_format(outlet->format),
				  samples, frames, &outlet->dither);
	for (u32 at = 0; at < frames;) {
		long done = snd_pcm_writei(
			outlet->pcm,
			packed.bytes + snd_pcm_frames_to_bytes(outlet->pcm, at),
			frames - at);

		if (done <= 0)
			return done ? (int)done : -EAGAIN;
		at += done;
	}
	return 0;
}

void outlet_close(struct outlet *outlet)
{
	pcm_close(&outlet->pcm);
}
