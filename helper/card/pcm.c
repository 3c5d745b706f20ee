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

snd_pcm_format_t pcm_choose_format(snd_pcm_t *pcm, snd_pcm_hw_params_t *params,
				   bool allow_float)
{
	if (snd_pcm_hw_params_set_access(pcm, params,
					 SND_PCM_ACCESS_RW_INTERLEAVED) < 0)
		return SND_PCM_FORMAT_UNKNOWN;
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if ((allow_float || formats[i] != SND_PCM_FORMAT_FLOAT) &&
		    !snd_pcm_hw_params_set_format(pcm, params, formats[i]))
			return formats[i];
	return SND_PCM_FORMAT_UNKNOWN;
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
