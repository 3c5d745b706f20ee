/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The devices that alsa-lib offers by name, for a person to choose from. */
#ifndef PINNA_CARD_PCM_LIST_H
#define PINNA_CARD_PCM_LIST_H

#include "card/card.h"

#define PCM_LIST_MAX 48

/* A name for snd_pcm_open(), and a title for people; both are clean text. */
struct pcm_entry {
	char name[128];
	char title[128];
};

struct pcm_list {
	size_t count;
	struct pcm_entry entry[PCM_LIST_MAX];
};

/*
 * Lists the hardware, the sound servers and the user's own devices of one
 * direction, without Pinna cards and alsa-lib's many other views of each card.
 */
void pcm_list(struct pcm_list *list, snd_pcm_stream_t stream);

#endif
