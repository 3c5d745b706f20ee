/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What is remembered of a card for the next boot, by its ALSA id. Root's state is
 * the system's and a user's is their own, so that no root service reads a file
 * that a user can write. Functions return 0 or a negative errno.
 */
#ifndef PINNA_IO_STATE_H
#define PINNA_IO_STATE_H

#include "base/types.h"

/**
 * struct state - a card's settings
 * @rate: in Hz, or 0 to leave it alone
 * @route: the stable name of the direct route's device, or empty
 * @route_buffer_ms: the buffer that was asked of it
 */
struct state {
	u32 rate;
	char route[64];
	u32 route_buffer_ms;
};

/* The caller's own; all zero if nothing has been remembered. */
int state_read(struct state *state, const char *card_id);

/* Remembers the route, or with a NULL @device that there is none. */
int state_save_route(const char *card_id, const char *device, u32 buffer_ms);

/* Sets @path, to be freed, to a file of the card's state; makes its folder. */
int state_path(char **path, const char *card_id, const char *name);

#endif
