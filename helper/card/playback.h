/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Playing through one speaker of a card. Functions return 0 or a negative errno. */
#ifndef PINNA_CARD_PLAYBACK_H
#define PINNA_CARD_PLAYBACK_H

#include "card/card.h"

/**
 * struct playback - a 7.1 stream on a free subdevice
 * @card: the card, which must outlive it
 * @pcm: the stream
 */
struct playback {
	const struct card *card;
	snd_pcm_t *pcm;
};

int playback_open(struct playback *playback, const struct card *card, u32 rate);

/* Plays @samples, with full scale at 1, through a @slot of 7.1, and waits for their end. */
int playback_play(const struct playback *playback, u8 slot,
		  const float *samples, size_t frames);

DEFINE_FREE(playback, struct playback, if (_T.pcm) snd_pcm_close(_T.pcm))

#endif
