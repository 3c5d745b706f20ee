/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Changing the rate of a card that a sound server may hold. */
#ifndef PINNA_DESKTOP_SERVER_RATE_H
#define PINNA_DESKTOP_SERVER_RATE_H

#include "card/card.h"

/* As route_set_rate(), but takes the card from PulseAudio for as long as that needs. */
int server_set_rate(const struct card *card, u32 rate);

#endif
