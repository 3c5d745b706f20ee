/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The audio side may not free, so it drops what it is done with on a list. */
#ifndef PINNA_DSP_LITTER_H
#define PINNA_DSP_LITTER_H

#include "port.h"

/**
 * struct pinna_litter - part of each object that can be dropped
 * @next: in the list
 * @free: frees the object
 */
struct pinna_litter {
	struct pinna_litter *next;
	void (*free)(struct pinna_litter *litter);
};

static inline void pinna_litter_drop(struct pinna_litter **list,
				     struct pinna_litter *litter)
{
	litter->next = *list;
	*list = litter;
}

/**
 * pinna_litter_free() - free a list, from anywhere that may sleep
 * @litter: the list, or NULL
 */
static inline void pinna_litter_free(struct pinna_litter *litter)
{
	while (litter) {
		struct pinna_litter *next = litter->next;

		litter->free(litter);
		litter = next;
	}
}

#endif
