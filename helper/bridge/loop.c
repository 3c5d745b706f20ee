// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>

#include "base/file.h"
#include "bridge/loop.h"

/* More cards than ALSA can have. */
#define MAX_HOPS 256

static bool is_loopback(int index)
{
	char *name __free(free) = NULL;

	return !snd_card_get_name(index, &name) && !strcmp(name, "Loopback");
}

static enum loop_risk risk_from(const struct card *card, int index)
{
	enum loop_risk risk = LOOP_NONE;

	for (int hop = 0; hop < MAX_HOPS && index != card->index; hop++) {
		struct card next __free(card) = { 0 };
		struct pinna_status status;
		char number[16];

		snprintf(number, sizeof(number), "%d", index);
		if (card_open(&next, number, CARD_READ))
			return is_loopback(index) ? LOOP_POSSIBLE : risk;
		/* Any program may be reading that card's capture. */
		risk = LOOP_POSSIBLE;
		if (card_status(&next, &status) ||
		    !(status.flags & PINNA_STATUS_ROUTED))
			return risk;
		index = (int)status.route.card;
	}
	return index == card->index ? LOOP_CERTAIN : risk;
}

/* The card whose playback node a link in @folder leads to, or -1. */
static int card_of_link(DIR *folder, const char *name)
{
	char target[PATH_MAX] = "";
	ssize_t length =
		readlinkat(dirfd(folder), name, target, sizeof(target) - 1);

	if (length <= 0 || target[length - 1] != 'p' ||
	    !strstr(target, "/snd/pcmC"))
		return -1;
	return (int)strtol(file_base_name(target) + strlen("pcmC"), NULL, 10);
}

static int card_of_pcm(snd_pcm_t *pcm)
{
	snd_pcm_info_t *info;

	snd_pcm_info_alloca(&info);
	return snd_pcm_info(pcm, info) ? -1 : snd_pcm_info_get_card(info);
}

/* A chain of plugins may end in several cards, and names only one. Its files tell. */
enum loop_risk loop_risk(const struct card *card, snd_pcm_t *pcm)
{
	DIR *folder __free(listing) = opendir("/proc/self/fd");
	int index = card_of_pcm(pcm);
	enum loop_risk risk = index < 0 ? LOOP_POSSIBLE :
					  risk_from(card, index);
	const struct dirent *entry;

	while (folder && (entry = readdir(folder))) {
		int other = card_of_link(folder, entry->d_name);

		if (other >= 0 && other != index)
			risk = max_t(enum loop_risk, risk,
				     risk_from(card, other));
	}
	return risk;
}
