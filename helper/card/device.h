/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The machine's hardware playback devices. */
#ifndef PINNA_CARD_DEVICE_H
#define PINNA_CARD_DEVICE_H

#include <alsa/asoundlib.h>

#include "base/cleanup.h"
#include "base/types.h"

#define DEVICE_NAME_BYTES 64

/**
 * struct device - a playback PCM; all its text is clean
 * @card: its card's number, which may change when it is plugged in again
 * @number: its number on that card
 * @is_pinna: whether that is a Pinna card
 * @busy: whether all its subdevices are taken
 * @name: "hw:CARD=id,DEV=n", which does not change
 * @title: the card's name and its own, for people
 */
struct device {
	int card;
	int number;
	bool is_pinna;
	bool busy;
	char name[DEVICE_NAME_BYTES];
	char title[192];
};

struct device_list {
	size_t count;
	struct device *device;
};

/* Fills a zeroed @list with those that the user may open. Returns 0 or -ENOMEM. */
int device_list(struct device_list *list);
DEFINE_FREE(device_list, struct device_list, free(_T.device))

/**
 * device_find() - look a device up
 * @device: receives it
 * @name: "hw:Intel", "hw:0,3", "hw:CARD=Intel,DEV=3", the same with "plughw",
 *	or just "Intel", in either letter case
 *
 * Return: 0, -ENODEV if there is no such hardware, or another negative errno.
 */
int device_find(struct device *device, const char *name);

/* The same by numbers. */
int device_at(struct device *device, int card, int number);

/* As snd_ctl_open(), by the number of a card; records no message. */
int device_open_control(snd_ctl_t **ctl, int card, int mode);

/* Writes who has a busy device open, such as "pipewire (process 812)". */
void device_holder(const struct device *device, char *text, size_t size);

#endif
