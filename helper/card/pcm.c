// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/pcm.h"

/* The finest first. */
static const snd_pcm_format_t formats[] = {
	SND_PCM_FORMAT_S32_LE,	SND_PCM_FORMAT_FLOAT,  SND_PCM_FORMAT_S24_LE,
	SND_PCM_FORMAT_S24_3LE, SND_PCM_FORMAT_S16_LE,
};

static const char *cure_for(snd_pcm_stream_t stream, int err)
{
	switch (-err) {
	case EACCES:
	case EPERM:
		return PERMISSION_CURE;
	case EBUSY:
		return "close the program that has it, name its sound server instead, or run pinna route off";
	case ECONNREFUSED:
	case EHOSTDOWN:
		return "start its sound server, and run this as the same user";
	default:
		return stream == SND_PCM_STREAM_CAPTURE ?
			       "connect it, and check its name with arecord -L" :
			       "connect it, and check its name with aplay -L";
	}
}

int pcm_failure(const char *name, snd_pcm_stream_t stream, const char *action,
		int err)
{
	return failure(-err, "%s: cannot %s: %s; %s", name, action,
		       snd_strerror(err), cure_for(stream, err));
}

int pcm_open(snd_pcm_t **pcm, const char *name, snd_pcm_stream_t stream)
{
	int err;

	card_quieten_alsa();
	/* Its rate converter would colour the music, or be measured with the room. */
	err = snd_pcm_open(pcm, name, stream,
			   SND_PCM_NONBLOCK | SND_PCM_NO_AUTO_RESAMPLE);
	if (err >= 0)
		return 0;
	*pcm = NULL;
	return pcm_failure(name, stream, "open", err);
}

int pcm_choose_samples(snd_pcm_t *pcm, snd_pcm_hw_params_t *hw,
		       struct pcm_params *params)
{
	if (snd_pcm_hw_params_set_rate(pcm, hw, params->rate, 0)) {
		for (const u32 *rate = card_rates; *rate && !params->card_rate;
		     rate++)
			if (!snd_pcm_hw_params_test_rate(pcm, hw, *rate, 0))
				params->card_rate = *rate;
		params->near_rate = params->rate;
		snd_pcm_hw_params_set_rate_near(pcm, hw, &params->near_rate,
						NULL);
		return PCM_NO_RATE;
	}
	while (snd_pcm_hw_params_set_channels(pcm, hw, params->channels))
		if (++params->channels > params->max_channels)
			return PCM_NO_CHANNELS;
	if (snd_pcm_hw_params_set_access(pcm, hw,
					 SND_PCM_ACCESS_RW_INTERLEAVED))
		return PCM_NO_FORMAT;
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		params->format = formats[i];
		if ((!params->integers || formats[i] != SND_PCM_FORMAT_FLOAT) &&
		    !snd_pcm_hw_params_set_format(pcm, hw, formats[i]))
			return 0;
	}
	return PCM_NO_FORMAT;
}

static int choose_sizes(snd_pcm_t *pcm, snd_pcm_hw_params_t *hw,
			snd_pcm_uframes_t *period, snd_pcm_uframes_t *buffer)
{
	int err = *period ?
			  snd_pcm_hw_params_set_period_size_near(pcm, hw,
								 period, NULL) :
			  0;

	*buffer = max_t(snd_pcm_uframes_t, *buffer, 6 * *period);
	if (err >= 0)
		err = snd_pcm_hw_params_set_buffer_size_near(pcm, hw, buffer);
	if (err >= 0 && !*period) {
		*period = *buffer / 8;
		err = snd_pcm_hw_params_set_period_size_near(pcm, hw, period,
							     NULL);
	}
	return err < 0 ? err : snd_pcm_hw_params(pcm, hw);
}

int pcm_negotiate(snd_pcm_t *pcm, const char *name, struct pcm_params *params)
{
	snd_pcm_hw_params_t *hw;
	int err;

	snd_pcm_hw_params_alloca(&hw);
	err = snd_pcm_hw_params_any(pcm, hw);
	if (err < 0)
		return pcm_failure(name, snd_pcm_stream(pcm),
				   "read its formats", err);
	err = pcm_choose_samples(pcm, hw, params);
	if (err)
		return err;
	err = choose_sizes(pcm, hw, &params->period_frames,
			   &params->buffer_frames);
	return err < 0 ? pcm_failure(name, snd_pcm_stream(pcm),
				     "set up its buffer", err) :
			 0;
}

int pcm_set_thresholds(snd_pcm_t *pcm, snd_pcm_uframes_t start_frames)
{
	snd_pcm_uframes_t boundary = 0;
	snd_pcm_sw_params_t *params;
	int err;

	snd_pcm_sw_params_alloca(&params);
	err = snd_pcm_sw_params_current(pcm, params);
	if (err >= 0)
		err = snd_pcm_sw_params_get_boundary(params, &boundary);
	if (err >= 0)
		err = snd_pcm_sw_params_set_start_threshold(
			pcm, params,
			start_frames == PCM_START_BY_HAND ? boundary :
							    start_frames);
	if (err >= 0 && snd_pcm_stream(pcm) == SND_PCM_STREAM_PLAYBACK)
		err = snd_pcm_sw_params_set_silence_size(pcm, params, boundary);
	return err < 0 ? err : snd_pcm_sw_params(pcm, params);
}

void pcm_close(snd_pcm_t **pcm)
{
	if (*pcm)
		snd_pcm_close(*pcm);
	*pcm = NULL;
}
