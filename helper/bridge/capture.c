// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "bridge/capture.h"

#define LINGER_S 2

static int checked(const struct card *card, int err)
{
	return err < 0 ? card_failure(card, "record", err) : 0;
}

int capture_open(snd_pcm_t **pcm, const struct card *card)
{
	int err = snd_pcm_open(pcm, card->device, SND_PCM_STREAM_CAPTURE,
			       SND_PCM_NONBLOCK);

	if (err == -EBUSY)
		return failure(
			EBUSY,
			"%s: another program has the capture; stop that bridge, recorder or sound server",
			card->device);
	return checked(card, err);
}

int capture_configure(snd_pcm_t *pcm, const struct card *card,
		      const struct drift *drift, u32 buffer_frames)
{
	struct pcm_params params = { .rate = drift->rate,
				     .channels = PINNA_EARS,
				     .period_frames = drift->step_frames,
				     .buffer_frames = buffer_frames };
	int err = pcm_negotiate(pcm, card->device, &params);

	/* The card has S32, so it can refuse only a rate that is no longer its own. */
	return checked(card, err > 0 ? -EINVAL : err);
}

int capture_prepare(snd_pcm_t *pcm, const struct card *card)
{
	snd_pcm_drop(pcm);
	return checked(card, snd_pcm_prepare(pcm));
}

int capture_start(snd_pcm_t *pcm, const struct card *card)
{
	return checked(card, snd_pcm_start(pcm));
}

int capture_take_reading(snd_pcm_t *pcm, struct drift_reading *reading)
{
	snd_pcm_sframes_t ready, made;
	int err = snd_pcm_avail_delay(pcm, &ready, &made);

	if (err < 0)
		return err;
	reading->ready = ready;
	reading->due = max_t(long, made - ready, 0);
	return 0;
}

long capture_read(snd_pcm_t *pcm, s32 *samples, u32 frames, u64 *quiet_frames)
{
	long got = snd_pcm_readi(pcm, samples,
				 min_t(u32, frames, CAPTURE_CHUNK_FRAMES));

	if (got <= 0)
		return got ? got : -EAGAIN;
	*quiet_frames += got;
	for (long i = 0; *quiet_frames && i < got * PINNA_EARS; i++)
		if (samples[i])
			*quiet_frames = 0;
	return got;
}

bool capture_may_sleep(u64 quiet_frames, const struct drift *drift)
{
	return quiet_frames >=
	       (u64)LINGER_S * drift->rate + drift->target_frames;
}
