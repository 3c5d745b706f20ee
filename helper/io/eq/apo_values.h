/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What follows the colon in Equalizer APO's commands. Each function takes plain
 * text, adds to the chain of @reader, and returns 0 or a negative errno; the message
 * lacks the file and the line.
 */
#ifndef PINNA_IO_EQ_APO_VALUES_H
#define PINNA_IO_EQ_APO_VALUES_H

#include "io/eq/apo_reader.h"

int apo_add_preamp(struct apo_reader *reader, const char *text);
int apo_add_filter(struct apo_reader *reader, const char *text);
int apo_add_graphic(struct apo_reader *reader, const char *text);

/* Steps over space and @word, in any letter case, unless a letter follows. */
bool apo_take_word(const char **at, const char *word);

#endif
