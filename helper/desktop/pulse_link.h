/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The link under PulseAudio plays a card's capture to a real output. The server moves
 * a stream to the default output when its own goes away, and the default is the card:
 * that would be a howl. So a stream that has been moved gets no more sound.
 * Functions return 0 or a negative errno.
 */
#ifndef PINNA_DESKTOP_PULSE_LINK_H
#define PINNA_DESKTOP_PULSE_LINK_H

#include <signal.h>

#include "card/attachment.h"
#include "desktop/record.h"
#include "desktop/switcher.h"

/* Fails if another program has the card's capture. */
int pulse_link_check(const struct card *card);

/* Carries sound whenever the card plays, until @stop is set or something fails. */
int pulse_link_serve(struct attachment *attachment, struct record *record,
		     struct switcher *switcher,
		     const volatile sig_atomic_t *stop);

#endif
