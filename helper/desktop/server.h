/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a sound server means for a card. Functions return 0 or a negative errno. */
#ifndef PINNA_DESKTOP_SERVER_H
#define PINNA_DESKTOP_SERVER_H

#include <signal.h>

#include "desktop/system.h"

/* Is the link of a @card that is open for writing, until @stop is set or something fails. */
int server_link(const struct card *card, struct record *record,
		const volatile sig_atomic_t *stop);

/* As route_set_rate(), but takes the card from PulseAudio for as long as that needs. */
int server_set_rate(const struct card *card, u32 rate);

#endif
