// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "card/card.h"
#include "card/device.h"

/* Far more devices than any machine has. */
#define MAX_LISTED 256

DEFINE_FREE(stream, FILE *, if (_T) fclose(_T))

static int describe(struct device *device, snd_ctl_t *ctl)
{
	snd_ctl_card_info_t *card;
	snd_pcm_info_t *pcm;
	char text[sizeof(device->title)];
	int err;

	snd_ctl_card_info_alloca(&card);
	snd_pcm_info_alloca(&pcm);
	snd_pcm_info_set_device(pcm, device->number);
	snd_pcm_info_set_stream(pcm, SND_PCM_STREAM_PLAYBACK);
	err = snd_ctl_card_info(ctl, card);
	if (err >= 0)
		err = snd_ctl_pcm_info(ctl, pcm);
	if (err < 0)
		return err;

	device->is_pinna =
		!strcmp(snd_ctl_card_info_get_driver(card), PINNA_DRIVER_NAME);
	device->busy = !snd_pcm_info_get_subdevices_avail(pcm);
	snprintf(text, sizeof(text), "hw:CARD=%s,DEV=%d",
		 snd_ctl_card_info_get_id(card), device->number);
	text_copy_clean(device->name, sizeof(device->name), text);
	snprintf(text, sizeof(text), "%s", snd_ctl_card_info_get_name(card));
	if (strcmp(text, snd_pcm_info_get_name(pcm)) != 0)
		text_append(text, sizeof(text), ", %s",
			    snd_pcm_info_get_name(pcm));
	text_copy_clean(device->title, sizeof(device->title), text);
	return 0;
}

int device_open_control(snd_ctl_t **ctl, int card, int mode)
{
	char name[16];

	card_quieten_alsa();
	snprintf(name, sizeof(name), "hw:%d", card);
	return snd_ctl_open(ctl, name, mode);
}

int device_at(struct device *device, int card, int number)
{
	snd_ctl_t *ctl __free(ctl) = NULL;
	int err = device_open_control(&ctl, card, SND_CTL_READONLY);

	*device = (struct device){ .card = card, .number = number };
	if (err >= 0)
		err = describe(device, ctl);
	if (err < 0)
		return failure(
			ENODEV,
			"hw:%d,%d: no such playback device; pinna route lists them",
			card, number);
	return 0;
}

static void list_card(struct device_list *list, int card)
{
	snd_ctl_t *ctl __free(ctl) = NULL;
	int number = -1;

	if (device_open_control(&ctl, card, SND_CTL_READONLY) < 0)
		return;
	while (list->count < MAX_LISTED &&
	       !snd_ctl_pcm_next_device(ctl, &number) && number >= 0) {
		struct device *device = &list->device[list->count];

		*device = (struct device){ .card = card, .number = number };
		/* A feed is no place for two ears' sound. */
		if (!describe(device, ctl) &&
		    !(device->is_pinna && number == PINNA_PCM_FEED))
			list->count++;
	}
}

int device_list(struct device_list *list)
{
	int card = -1;

	list->device = alloc_array(struct device, MAX_LISTED);
	if (!list->device)
		return -ENOMEM;
	while (!snd_card_next(&card) && card >= 0)
		list_card(list, card);
	return 0;
}

static const char *skip_word(const char *text, const char *word)
{
	return strncasecmp(text, word, strlen(word)) ? text :
						       text + strlen(word);
}

/* Whether @name means @device; with no device number, any of its card will do. */
static bool is_called(const struct device *device, const char *name)
{
	const char *card = skip_word(
		skip_word(skip_word(name, "plughw:"), "hw:"), "CARD=");
	const char *id = skip_word(device->name, "hw:CARD=");
	size_t length = strcspn(card, ",");
	char number[16];

	snprintf(number, sizeof(number), "%d", device->number);
	if (card[length] &&
	    strcmp(skip_word(card + length + 1, "DEV="), number) != 0)
		return false;
	snprintf(number, sizeof(number), "%d", device->card);
	return (length == strcspn(id, ",") && !strncasecmp(card, id, length)) ||
	       (length == strlen(number) && !strncmp(card, number, length));
}

int device_find(struct device *device, const char *name)
{
	struct device_list list __free(device_list) = { 0 };
	int err = device_list(&list);

	if (err)
		return err;
	for (size_t i = 0; i < list.count; i++) {
		if (is_called(&list.device[i], name)) {
			*device = list.device[i];
			return 0;
		}
	}
	return failure(
		ENODEV,
		"%s: not a hardware playback device; pinna route lists them, and pinna bridge takes any other",
		name);
}

/* The rest of the first line in @path that starts with @key, or "". */
static void read_line(const char *path, const char *key, char *text,
		      size_t size)
{
	FILE *file __free(stream) = fopen(path, "re");
	char line[128];

	text[0] = '\0';
	while (file && fgets(line, sizeof(line), file)) {
		if (strncmp(line, key, strlen(key)) != 0)
			continue;
		line[strcspn(line, "\n")] = '\0';
		text_copy_clean(text, size, line + strlen(key));
		return;
	}
}

void device_holder(const struct device *device, char *text, size_t size)
{
	char path[96], pid[16], program[32];

	snprintf(path, sizeof(path), "/proc/asound/card%d/pcm%dp/sub0/status",
		 device->card, device->number);
	read_line(path, "owner_pid   : ", pid, sizeof(pid));
	/* ALSA names the thread that opened it; its leader has the program's name. */
	snprintf(path, sizeof(path), "/proc/%s/status", pid);
	read_line(path, "Tgid:\t", pid, sizeof(pid));
	snprintf(path, sizeof(path), "/proc/%s/comm", pid);
	read_line(path, "", program, sizeof(program));
	if (*program)
		snprintf(text, size, "%s (process %s)", program, pid);
	else
		snprintf(text, size,
			 "another program, or the route of a Pinna card");
}
