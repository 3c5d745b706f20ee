/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The IEC958 controls of HDMI, DisplayPort and S/PDIF outputs. alsa-lib sets them
 * for a PCM that is opened as hdmi: or iec958:, and not for one opened as hw:.
 */
#ifndef PINNA_CARD_IEC958_H
#define PINNA_CARD_IEC958_H

#include "card/device.h"

/* Whether the device's switch is off, or its sound is marked as not being audio. */
bool iec958_is_silenced(const struct device *device);

/**
 * iec958_enable() - undo both; a device without such controls is left alone
 * @device: held by the caller or by its route. Another program might be sending
 *	it compressed data, which would be heard as loud noise.
 *
 * Return: 0 or a negative errno.
 */
int iec958_enable(const struct device *device);

#endif
