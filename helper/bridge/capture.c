// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/capture.h"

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
	snd_pcm_uframes_t period = drift->step_frames, buffer = buffer_frames;
	snd_pcm_hw_params_t *params;
	int err;

	snd_pcm_hw_params_alloca(&params);
	err = snd_pcm_hw_params_any(pcm, params);
	if (err >= 0)
		err = snd_pcm_hw_params_set_access(
			pcm, params, SND_PCM_ACCESS_RW_INTERLEAVED);
	if (err >= 0)
		err = snd_pcm_hw_params_set_format(pcm, params,
						   SND_PCM_FORMAT_S32);
	if (err >= 0)
		err = snd_pcm_hw_params_set_rate(pcm, params, drift->rate, 0);
	if (err >= 0)
		err = snd_pcm_hw_params_set_period_size_near(pcm, params,
							     &period, NULL);
	if (err >= 0)
		err = snd_pcm_hw_params_set_buffer_size_near(pcm, params,
							     &buffer);
	if (err >= 0)
		err = snd_pcm_hw_params(pcm, params);
	return checked(card, err);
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
