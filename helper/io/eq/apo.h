/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands of Equalizer APO, which AutoEq and REW write too. */
#ifndef PINNA_IO_EQ_APO_H
#define PINNA_IO_EQ_APO_H

#include "io/eq/apo_reader.h"
#include "io/text/file.h"

/* Whether any line is a command, supported or not. */
bool apo_recognise(const struct text_file *file);

/* Uses @file up. Returns 0 or a negative errno, with the line in the message. */
int apo_parse(struct apo_reader *reader, struct text_file *file);

/* After the outermost file: says what was assumed, and fails if the device was not there. */
int apo_finish(const struct apo_reader *reader);

#endif
