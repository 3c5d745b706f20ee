/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What follows the colon in Equalizer APO's commands. Each function takes plain
 * text, adds to @eq for @ears, and returns 0 or a negative errno; the message
 * lacks the file and the line.
 */
#ifndef PINNA_IO_EQ_APO_VALUES_H
#define PINNA_IO_EQ_APO_VALUES_H

#include "design/eq/eq.h"

int apo_add_preamp(struct eq *eq, u32 ears, const char *text);
int apo_add_filter(struct eq *eq, u32 ears, const char *text);
int apo_add_graphic(struct eq *eq, u32 ears, const char *text);

/* Steps over space and @word, in any letter case, unless a letter follows. */
bool apo_take_word(const char **at, const char *word);

#endif
