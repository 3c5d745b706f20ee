/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where this process's sound goes, as far as that can be seen without playing any. */
#ifndef PINNA_BRIDGE_LOOP_H
#define PINNA_BRIDGE_LOOP_H

#include "card/card.h"

/**
 * enum loop_risk - whether the sound comes back to a card
 * @LOOP_NONE: it ends in hardware
 * @LOOP_POSSIBLE: another program takes it, and may send it anywhere
 * @LOOP_CERTAIN: it goes to that card, straight or by other cards' routes
 */
enum loop_risk {
	LOOP_NONE,
	LOOP_POSSIBLE,
	LOOP_CERTAIN,
};

/* Judges @pcm, which must be the only playback PCM that the process has open. */
enum loop_risk loop_risk(const struct card *card, snd_pcm_t *pcm);

#endif
