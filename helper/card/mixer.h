/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Controls of sound cards. Functions return 0 or a negative errno. */
#ifndef PINNA_CARD_MIXER_H
#define PINNA_CARD_MIXER_H

#include "card/card.h"

#define PITCH_UNITY 1000000

/**
 * struct pitch - a card's pitch control, borrowed: releasing puts it back
 * @card: the card, which must outlive it
 * @ctl: its controls
 * @found: the value that it had, or 0 if that is not known
 * @value: the value that it has
 */
struct pitch {
	const struct card *card;
	snd_ctl_t *ctl;
	long found;
	long value;
};

int pitch_open(struct pitch *pitch, const struct card *card);
int pitch_set(struct pitch *pitch, long value);
void pitch_release(struct pitch *pitch);

/* Turns the card's "Virtualizer" switch on. */
int mixer_virtualise(const struct card *card);

/**
 * struct mixer_level - the playback side of a control, as amixer shows it
 * @channels: how many it has; 0 if the card has no such control
 * @muted: how many of them are switched off
 * @at_zero: how many are at the lowest step, where that is silent
 */
struct mixer_level {
	int channels;
	int muted;
	int at_zero;
};

/* Opens the mixer of any card, by its number. */
int mixer_open(snd_mixer_t **mixer, int card_index);
DEFINE_FREE(mixer, snd_mixer_t *, if (_T) snd_mixer_close(_T))

/* Reads the first two channels of the control called @name. */
struct mixer_level mixer_level(snd_mixer_t *mixer, const char *name);

#endif
