/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Changing over to another output, with its settings. */
#ifndef PINNA_CORE_SWITCH_H
#define PINNA_CORE_SWITCH_H

#include "card/card.h"
#include "card/device.h"
#include "io/outputs_file.h"

/*
 * Notes that the sound goes to @output, or for NULL nowhere in particular, and suits the
 * filter to it. Takes the card's lock. The sound goes on after a failure, which is a notice.
 */
void switch_output(const struct card *card, const struct sound_output *output);

/* The same for a &struct switcher, which also waits until the old filter has faded out. */
void switch_for_link(const char *card_id, const struct sound_output *output);

/*
 * As route_start() on a locked card. The device hears no filter but its own, and nor does
 * the one before it.
 */
int switch_route(const struct card *card, const struct device *device,
		 u32 buffer_ms);

/* As route_stop() on a locked card, which then plays for a link's output or for none. */
int switch_unroute(const struct card *card);

/* Finds or adds the entry of the output that is playing. Returns NULL if there is no room. */
struct output_entry *switch_enter(struct outputs *outputs,
				  const struct sound_output *output);

#endif
