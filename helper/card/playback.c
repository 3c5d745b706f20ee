// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "card/playback.h"

#define BUFFER_US 400000
#define STEP_FRAMES 512

/* The slots in their order, but for the back centre. A stream has the first of these. */
#define CHANNEL_MAP "FL FR FC LFE RL RR SL SR TFL TFR TRL TRR"

int playback_open(struct playback *playback, const struct card *card, u32 rate,
		  enum playback_kind kind)
{
	snd_pcm_chmap_t *map __free(free) =
		snd_pcm_chmap_parse_string(CHANNEL_MAP);
	int err;

	if (!map)
		return failure_memory();
	playback->card = card;
	playback->channels = kind;
	map->channels = kind;
	/* A blocking open would wait for ever for a free subdevice. */
	err = snd_pcm_open(&playback->pcm, card->device,
			   SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
	if (err >= 0)
		err = snd_pcm_nonblock(playback->pcm, 0);
	if (err >= 0)
		err = snd_pcm_set_params(playback->pcm, SND_PCM_FORMAT_S32,
					 SND_PCM_ACCESS_RW_INTERLEAVED, kind,
					 rate, 0, BUFFER_US);
	if (err >= 0)
		err = snd_pcm_set_chmap(playback->pcm, map);
	return err < 0 ? card_failure(card, "play", err) : 0;
}

/* Returns the number of frames written, which may be 0, or a negative errno. */
static long write_step(const struct playback *playback,
		       const float *const *planes, size_t first, size_t frames)
{
	s32 step[STEP_FRAMES * PLAYBACK_7_1_4] = { 0 };
	long done;

	frames = min_t(size_t, frames, STEP_FRAMES);
	for (u32 channel = 0; channel < playback->channels; channel++)
		for (size_t i = 0; planes[channel] && i < frames; i++)
			step[i * playback->channels + channel] = (s32)lrint(
				clamp_t(double, planes[channel][first + i], -1,
					1) *
				S32_MAX);
	done = snd_pcm_writei(playback->pcm, step, frames);
	return done < 0 ? snd_pcm_recover(playback->pcm, (int)done, 1) : done;
}

/* @planes has each channel's samples, or NULL for silence. */
static int play(const struct playback *playback, const float *const *planes,
		size_t frames)
{
	long done = snd_pcm_prepare(playback->pcm);

	for (size_t at = 0; done >= 0 && at < frames; at += done)
		done = write_step(playback, planes, at, frames - at);
	if (done < 0)
		return card_failure(playback->card, "play", (int)done);
	/* ALSA says EIO if a stall has made the end late, and only that end is lost. */
	done = snd_pcm_drain(playback->pcm);
	return done < 0 && done != -EIO ?
		       card_failure(playback->card, "play", (int)done) :
		       0;
}

int playback_play(const struct playback *playback, u8 slot,
		  const float *samples, size_t frames)
{
	const float *planes[PLAYBACK_7_1_4] = { 0 };

	planes[slot - (slot > PINNA_SLOT_BC)] = samples;
	return play(playback, planes, frames);
}

int playback_play_pair(const struct playback *playback, const float *samples,
		       size_t frames)
{
	const float *planes[PLAYBACK_7_1_4] = { samples, samples + frames };

	return play(playback, planes, frames);
}
