/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The direct route. Functions return 0 or a negative errno. */
#ifndef PINNA_CARD_ROUTE_H
#define PINNA_CARD_ROUTE_H

#include "card/card.h"
#include "card/device.h"

#define ROUTE_DEFAULT_BUFFER_MS 40
#define ROUTE_MIN_BUFFER_MS 2
#define ROUTE_MAX_BUFFER_MS 1000

/**
 * route_start() - hand a device to the module; a failure leaves any older route
 * @card: open for writing
 * @device: the hardware
 * @buffer_ms: the length of buffer to ask it for
 *
 * A digital output is switched on, and stays so when the route ends.
 *
 * Return: 0 or a negative errno; -EBUSY if another program has the device.
 */
int route_start(const struct card *card, const struct device *device,
		u32 buffer_ms);

/* What to ask of route_start() to get the buffer of the route in @status again. */
u32 route_buffer_ms(const struct pinna_status *status);

/* Succeeds also if there is no route. */
int route_stop(const struct card *card);

/* As card_set_rate(), but takes the route along; or, failing that, changes nothing. */
int route_set_rate(const struct card *card, u32 rate);

#endif
