/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The volume of one of PipeWire's outputs. */
#ifndef PINNA_DESKTOP_PIPEWIRE_LEVEL_H
#define PINNA_DESKTOP_PIPEWIRE_LEVEL_H

#include "desktop/pipewire/graph.h"

/* The one that counts for @node, or NULL while that is not known. */
struct volume *level_find(const struct graph *graph, struct object *node);

/* Of the loudest channel. */
struct loudness level_of(const struct volume *volume);

/* Keeps the balance, and has the session manager remember it as the user's own choice. */
void level_set(const struct graph *graph, struct object *node,
	       struct loudness level);

#endif
