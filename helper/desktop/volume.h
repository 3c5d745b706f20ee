/* SPDX-License-Identifier: GPL-2.0-or-later */
/* ALSA volume controls, as ratios of amplitudes. */
#ifndef PINNA_DESKTOP_VOLUME_H
#define PINNA_DESKTOP_VOLUME_H

#include "card/card.h"
#include "desktop/record.h"

/* What alsa-lib's softvol does to the default PCM of card @index; 1 if nothing. */
double volume_of_softvol(int index);

/* Of the louder ear. */
double volume_of_master(const struct card *card);

/* Rounds down, and keeps the balance. Returns 0 or a negative errno. */
int volume_set_master(const struct card *card, double gain);

/* The volume, and whether both ears are switched off. */
struct loudness volume_level_of_master(const struct card *card);

/* Sets the volume and the switch. Returns 0 or a negative errno. */
int volume_restore_master(const struct card *card, struct loudness level);

#endif
