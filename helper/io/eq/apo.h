/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands of Equalizer APO, which AutoEq and REW write too. */
#ifndef PINNA_IO_EQ_APO_H
#define PINNA_IO_EQ_APO_H

#include "design/eq/eq.h"
#include "io/text/file.h"

/**
 * struct apo_reader - one file being read; the parser itself opens none
 * @eq: the chain to add to
 * @path: the file's name, for notices
 * @ears: those selected; none while only other channels are
 * @follow: reads the file that Include or Convolution names; NULL refuses both
 */
struct apo_reader {
	struct eq *eq;
	const char *path;
	u32 ears;
	int (*follow)(struct apo_reader *reader, const char *name,
		      bool response);
};

/* Whether any line is a command, supported or not. */
bool apo_recognise(const struct text_file *file);

/* Uses @file up. Returns 0 or a negative errno, with the line in the message. */
int apo_parse(struct apo_reader *reader, struct text_file *file);

#endif
