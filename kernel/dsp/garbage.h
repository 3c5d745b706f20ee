/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The audio side may not free, so it drops what it is done with on a list. */
#ifndef PINNA_DSP_GARBAGE_H
#define PINNA_DSP_GARBAGE_H

#include "port.h"

/**
 * struct pinna_garbage - part of each object that can be dropped
 * @next: in the list
 * @free: frees the object
 */
struct pinna_garbage {
	struct pinna_garbage *next;
	void (*free)(struct pinna_garbage *garbage);
};

static inline void pinna_garbage_drop(struct pinna_garbage **list,
				      struct pinna_garbage *garbage)
{
	garbage->next = *list;
	*list = garbage;
}

/**
 * pinna_garbage_free() - free a list, from anywhere that may sleep
 * @garbage: the list, or NULL
 */
static inline void pinna_garbage_free(struct pinna_garbage *garbage)
{
	while (garbage) {
		struct pinna_garbage *next = garbage->next;

		garbage->free(garbage);
		garbage = next;
	}
}

#endif
