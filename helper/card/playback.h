/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Playing sounds from memory through a card. Functions return 0 or a negative errno. */
#ifndef PINNA_CARD_PLAYBACK_H
#define PINNA_CARD_PLAYBACK_H

#include "card/card.h"

/* The kinds of stream, by their channels. */
enum playback_kind {
	PLAYBACK_STEREO = 2,
	PLAYBACK_7_1 = 8,
	PLAYBACK_7_1_4 = 12,
};

/**
 * struct playback - a stream on a free subdevice
 * @card: the card, which must outlive it
 * @pcm: the stream
 * @channels: how many it has
 */
struct playback {
	const struct card *card;
	snd_pcm_t *pcm;
	u32 channels;
};

int playback_open(struct playback *playback, const struct card *card, u32 rate,
		  enum playback_kind kind);

/* Plays @samples, with full scale at 1, through one @slot, and waits for their end. */
int playback_play(const struct playback *playback, u8 slot,
		  const float *samples, size_t frames);

/* The same for the front pair, with all of the left channel before the right one. */
int playback_play_pair(const struct playback *playback, const float *samples,
		       size_t frames);

DEFINE_FREE(playback, struct playback, if (_T.pcm) snd_pcm_close(_T.pcm))

#endif
