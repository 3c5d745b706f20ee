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

enum pcm_refusal {
	PCM_NO_RATE = 1,
	PCM_NO_CHANNELS,
	PCM_NO_FORMAT,
};

/**
 * struct pcm_params - what is asked of a device, and then what it has granted
 * @rate: in Hz, exactly
 * @channels: the fewest that will do
 * @max_channels: the most, or 0 for exactly those
 * @integers: floating point will not do
 * @period_frames: a wish; 0 cuts the buffer into eight
 * @buffer_frames: a wish; it grows to six of the periods that were asked for
 * @format: the finest that it takes, interleaved
 * @near_rate: after PCM_NO_RATE, the nearest that it has
 * @card_rate: and one that a card has too, or 0
 */
struct pcm_params {
	u32 rate;
	u32 channels;
	u32 max_channels;
	bool integers;
	snd_pcm_uframes_t period_frames;
	snd_pcm_uframes_t buffer_frames;
	snd_pcm_format_t format;
	u32 near_rate;
	u32 card_rate;
};

/* Narrows @hw to a rate, channels and a format. Returns 0 or an &enum pcm_refusal. */
int pcm_choose_samples(snd_pcm_t *pcm, snd_pcm_hw_params_t *hw,
		       struct pcm_params *params);

/* Sets the hardware up. Returns 0, a negative errno, or a refusal for the caller to explain. */
int pcm_negotiate(snd_pcm_t *pcm, const char *name, struct pcm_params *params);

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
