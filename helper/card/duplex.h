/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Playing on one device while recording on another, which may have its own clock. */
#ifndef PINNA_CARD_DUPLEX_H
#define PINNA_CARD_DUPLEX_H

#include <signal.h>

#include "card/float_pcm.h"

/**
 * struct duplex_side - one direction
 * @port: the device
 * @channel: the two of its channels that are used
 * @plane: the samples of each; one that is played may be NULL, for silence
 * @frames: in each plane
 */
struct duplex_side {
	const struct float_pcm *port;
	u32 channel[PINNA_EARS];
	float *plane[PINNA_EARS];
	size_t frames;
};

/**
 * duplex_run() - play a sound, and then silence until the recording is full
 * @out: what to play
 * @in: what to fill, from just before the sound starts; NULL only to play
 * @stop: once this is set, the sound ends at once
 *
 * Both devices are stopped afterwards, whatever has happened.
 *
 * Return: 0, -EPIPE if either device lost samples, so that it is worth another
 * try, -ECANCELED after @stop, or another negative errno.
 */
int duplex_run(const struct duplex_side *out, const struct duplex_side *in,
	       const volatile sig_atomic_t *stop);

#endif
