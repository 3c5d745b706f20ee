/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Telling outputs apart, and headphones from loudspeakers. */
#ifndef PINNA_CARD_SOUND_OUTPUT_H
#define PINNA_CARD_SOUND_OUTPUT_H

#include "card/device.h"
#include "io/outputs_file.h"

/**
 * struct output_facts - what a sound system says of an output; any may be empty, none NULL
 * @sink: its name
 * @title: that for people
 * @device: the name of the device that has it
 * @device_title: that for people
 * @port: the name of the jack or speaker that is in use
 * @port_title: that for people
 * @bus: such as "pci", "usb" or "bluetooth"
 * @form: such as "headset" or "speaker"
 */
struct output_facts {
	const char *sink;
	const char *title;
	const char *device;
	const char *device_title;
	const char *port;
	const char *port_title;
	const char *bus;
	const char *form;
};

void sound_output_describe(struct sound_output *output,
			   const struct output_facts *facts);

/* Of an ALSA device, by the present state of its card's jacks. */
void sound_output_of_device(struct sound_output *output,
			    const struct device *device);

/* Of an ALSA PCM of which only the name is known. */
void sound_output_of_pcm(struct sound_output *output, const char *name);

/* Of the direct route in @status; returns whether there is one. */
bool sound_output_of_route(struct sound_output *output,
			   const struct pinna_status *status);

/* Whether any card can tell that headphones are plugged in. */
bool sound_output_any_jack(void);

#endif
