/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What all users of a foreign ALSA device do alike. */
#ifndef PINNA_CARD_PCM_H
#define PINNA_CARD_PCM_H

#include "card/card.h"

/**
 * pcm_open() - open a device that never blocks, and that alsa-lib does not resample
 * @pcm: receives it, or NULL
 * @name: alsa-lib's name for it
 * @stream: the direction
 *
 * Return: 0 or a negative errno.
 */
int pcm_open(snd_pcm_t **pcm, const char *name, snd_pcm_stream_t stream);

/**
 * pcm_choose_format() - settle on interleaved samples, the finest that there are
 * @pcm: the device
 * @params: what is still open to choice
 * @allow_float: whether floating point will do, or only little-endian integers
 *
 * Return: the format, or SND_PCM_FORMAT_UNKNOWN; no message is recorded.
 */
snd_pcm_format_t pcm_choose_format(snd_pcm_t *pcm, snd_pcm_hw_params_t *params,
				   bool allow_float);

#define PCM_START_BY_HAND 0

/**
 * pcm_set_thresholds() - say when a device starts, and have it repeat nothing
 * @pcm: the device, with its hardware set up
 * @start_frames: how many start it, or PCM_START_BY_HAND
 *
 * Hardware runs on for up to a period after an underrun. So ALSA is told to clear
 * what has been played.
 *
 * Return: alsa-lib's answer; no message is recorded.
 */
int pcm_set_thresholds(snd_pcm_t *pcm, snd_pcm_uframes_t start_frames);

/* Reports that alsa-lib answered @err when asked to @action; returns @err. */
int pcm_failure(const char *name, snd_pcm_stream_t stream, const char *action,
		int err);

/* Closes *@pcm unless it is NULL, as it is afterwards. */
void pcm_close(snd_pcm_t **pcm);
DEFINE_FREE(pcm, snd_pcm_t *, pcm_close(&_T))

#endif
