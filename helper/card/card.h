/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A Pinna card and its ioctls. Functions return 0 or a negative errno. */
#ifndef PINNA_CARD_CARD_H
#define PINNA_CARD_CARD_H

#include <alsa/asoundlib.h>

#include "base/cleanup.h"
#include "dsp/filter.h"

#define MODULE_IN_SYSFS "/sys/module/snd_pinna"
#define MDEG_PER_DEGREE 1e3
#define PERMISSION_CURE "join the audio group and log in again"

/* The rates that a card offers, in Hz; ends with 0. */
extern const u32 card_rates[];

/**
 * struct card - an open card
 * @index: ALSA's number for it
 * @id: ALSA's name for it
 * @device: "hw:" and that name, for alsa-lib and for messages
 * @hwdep: takes the ioctls
 */
struct card {
	int index;
	char id[32];
	char device[40];
	snd_hwdep_t *hwdep;
};

enum card_access {
	CARD_READ,
	CARD_WRITE,
};

/**
 * card_open() - find a card and open it
 * @card: zeroed; receives it
 * @wanted: its ALSA id or number, or NULL for the first Pinna card
 * @access: CARD_READ serves only card_status()
 *
 * Return: 0 or a negative errno.
 */
int card_open(struct card *card, const char *wanted, enum card_access access);

/* The strings come back clean, and @status->inputs within its limit. */
int card_status(const struct card *card, struct pinna_status *status);

/* Unloads the filter, unless the card has this rate already. */
int card_set_rate(const struct card *card, u32 rate);

/* Uploads a filter made for @rate; @name and @cookie are for the status. */
int card_load(const struct card *card, const struct pinna_filter *filter,
	      u32 rate, const char *name, u64 cookie);

/* Returns to the downmix. */
int card_unload(const struct card *card);

/* Fails with -ESTALE once the filter that made the count @loads has been replaced. */
int card_update(const struct card *card, const struct pinna_filter *filter,
		const struct pinna_patch *patch, u64 loads,
		struct pinna_pose pose);

/* Reports that alsa-lib answered @err when asked to @action; returns @err. */
int card_failure(const struct card *card, const char *action, int err);

/* alsa-lib would print lines of its own beside the one that explains. */
void card_quieten_alsa(void);

DEFINE_FREE(ctl, snd_ctl_t *, if (_T) snd_ctl_close(_T))
DEFINE_FREE(card, struct card, if (_T.hwdep) snd_hwdep_close(_T.hwdep))

#endif
