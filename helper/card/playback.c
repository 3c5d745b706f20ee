// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "card/playback.h"

#define CHANNELS 8
#define BUFFER_US 400000
#define STEP_FRAMES 512

/* With this map a channel's number is its slot. */
#define CHANNEL_MAP "FL FR FC LFE RL RR SL SR"

_Static_assert(PINNA_SLOT_SR == CHANNELS - 1, "the slots of 7.1 come first");

int playback_open(struct playback *playback, const struct card *card, u32 rate)
{
	snd_pcm_chmap_t *map __free(free) =
		snd_pcm_chmap_parse_string(CHANNEL_MAP);
	int err;

	if (!map)
		return failure_memory();
	playback->card = card;
	/* A blocking open would wait for ever for a free subdevice. */
	err = snd_pcm_open(&playback->pcm, card->device,
			   SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
	if (err >= 0)
		err = snd_pcm_nonblock(playback->pcm, 0);
	if (err >= 0)
		err = snd_pcm_set_params(playback->pcm, SND_PCM_FORMAT_S32,
					 SND_PCM_ACCESS_RW_INTERLEAVED,
					 CHANNELS, rate, 0, BUFFER_US);
	if (err >= 0)
		err = snd_pcm_set_chmap(playback->pcm, map);
	return err < 0 ? card_failure(card, "play", err) : 0;
}

/* Returns the number of frames written, which may be 0, or a negative errno. */
static long write_step(snd_pcm_t *pcm, u8 slot, const float *samples,
		       size_t frames)
{
	s32 step[STEP_FRAMES][CHANNELS] = { 0 };
	long done;

	frames = min_t(size_t, frames, STEP_FRAMES);
	for (size_t i = 0; i < frames; i++)
		step[i][slot] = (s32)lrint(clamp_t(double, samples[i], -1, 1) *
					   S32_MAX);
	done = snd_pcm_writei(pcm, step, frames);
	return done < 0 ? snd_pcm_recover(pcm, (int)done, 1) : done;
}

int playback_play(const struct playback *playback, u8 slot,
		  const float *samples, size_t frames)
{
	long done = snd_pcm_prepare(playback->pcm);

	for (size_t at = 0; done >= 0 && at < frames; at += done)
		done = write_step(playback->pcm, slot, samples + at,
				  frames - at);
	if (done >= 0)
		done = snd_pcm_drain(playback->pcm);
	return done < 0 ? card_failure(playback->card, "play", (int)done) : 0;
}
