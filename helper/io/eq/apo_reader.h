/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The state of reading Equalizer APO's commands. */
#ifndef PINNA_IO_EQ_APO_READER_H
#define PINNA_IO_EQ_APO_READER_H

#include "design/eq/eq.h"

/**
 * struct apo_shared - what a file has in common with those that it includes
 * @device: the user's words for the Device section to use, or NULL
 * @taken: the section that is used, or empty
 * @passed: those that are not, for a message
 * @has_corner_with_q: a shelf was written as older AutoEq files write another
 */
struct apo_shared {
	const char *device;
	char taken[128];
	char passed[200];
	bool has_corner_with_q;
};

/**
 * struct apo_reader - one file being read; the parser itself opens none
 * @eq: the chain to add to
 * @path: the file's name, for notices
 * @ears: those selected; none while only other channels are
 * @follow: reads the file that Include or Convolution names; NULL refuses both
 * @shared: with the files around it
 * @elsewhere: the present section is for another device
 */
struct apo_reader {
	struct eq *eq;
	const char *path;
	u32 ears;
	int (*follow)(struct apo_reader *reader, const char *name,
		      bool response);
	struct apo_shared *shared;
	bool elsewhere;
};

#endif
