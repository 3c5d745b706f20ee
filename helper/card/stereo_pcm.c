// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/stereo_pcm.h"

int stereo_pcm_failure(const struct stereo_pcm *sink, const char *action,
		       int err)
{
	return pcm_failure(sink->name, SND_PCM_STREAM_PLAYBACK, action, err);
}

int stereo_pcm_open(struct stereo_pcm *sink, const char *name)
{
	*sink = (struct stereo_pcm){ .name = name };
	return pcm_open(&sink->pcm, name, SND_PCM_STREAM_PLAYBACK);
}

int stereo_pcm_configure(struct stereo_pcm *sink, u32 rate, u32 period_frames,
			 u32 buffer_frames)
{
	int err;

	sink->params = (struct pcm_params){ .rate = rate,
					    .channels = PINNA_EARS,
					    .period_frames = period_frames,
					    .buffer_frames = buffer_frames };
	err = pcm_negotiate(sink->pcm, sink->name, &sink->params);
	if (err == PCM_NO_RATE && sink->params.card_rate)
		return failure(
			EINVAL,
			"%s: does not play at the card's %u Hz; run pinna load --rate %u",
			sink->name, rate, sink->params.card_rate);
	if (err == PCM_NO_RATE)
		return failure(
			EINVAL,
			"%s: plays at none of the card's rates; choose another device, or a headset's A2DP profile",
			sink->name);
	if (err > 0)
		return failure(
			EINVAL,
			"%s: takes no stereo of 16 to 32 bits; name it with plughw: or plug: in front",
			sink->name);
	return err;
}

int stereo_pcm_start(struct stereo_pcm *sink, u32 silent_frames)
{
	static const s32 silence[STEREO_PCM_CHUNK_FRAMES * PINNA_EARS];
	int err;

	snd_pcm_drop(sink->pcm);
	err = pcm_set_thresholds(sink->pcm, silent_frames);
	if (err >= 0)
		err = snd_pcm_prepare(sink->pcm);
	for (u32 at = 0; err >= 0 && at < silent_frames;
	     at += STEREO_PCM_CHUNK_FRAMES)
		err = stereo_pcm_write(sink, silence,
				       min_t(u32, silent_frames - at,
					     STEREO_PCM_CHUNK_FRAMES));
	if (err >= 0 && snd_pcm_state(sink->pcm) == SND_PCM_STATE_PREPARED)
		err = snd_pcm_start(sink->pcm);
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

int stereo_pcm_write(struct stereo_pcm *sink, const s32 *samples, u32 frames)
{
	union {
		float real[STEREO_PCM_CHUNK_FRAMES * PINNA_EARS];
		u8 bytes[sizeof(s32) * STEREO_PCM_CHUNK_FRAMES * PINNA_EARS];
	} packed;

	if (sink->params.format == SND_PCM_FORMAT_FLOAT)
		for (u32 i = 0; i < frames * PINNA_EARS; i++)
			packed.real[i] = (float)samples[i] / -(float)S32_MIN;
	else
		pinna_sample_pack(packed.bytes,
				  integer_format(sink->params.format), samples,
				  frames, &sink->dither);
	for (u32 at = 0; at < frames;) {
		long done = snd_pcm_writei(
			sink->pcm,
			packed.bytes + snd_pcm_frames_to_bytes(sink->pcm, at),
			frames - at);

		if (done <= 0)
			return done ? (int)done : -EAGAIN;
		at += done;
	}
	return 0;
}

void stereo_pcm_close(struct stereo_pcm *sink)
{
	pcm_close(&sink->pcm);
}
