/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding the word that was meant. */
#ifndef PINNA_BASE_SUGGEST_H
#define PINNA_BASE_SUGGEST_H

#include "base/types.h"

/**
 * struct suggestion - the nearest word so far; set @typed and zero the rest
 * @typed: what the user gave
 * @word: the nearest, or NULL if none is near
 * @cost: how far off that is
 */
struct suggestion {
	const char *typed;
	const char *word;
	size_t cost;
};

/* Takes @word, which is borrowed, if it is near and nearer than any before. */
void suggestion_offer(struct suggestion *best, const char *word);

#endif
