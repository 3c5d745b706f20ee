/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A microphone array, whose feed a filter turns into what a listener would hear. */
#ifndef PINNA_DESIGN_SOURCE_ARRAY_H
#define PINNA_DESIGN_SOURCE_ARRAY_H

#include "design/source/source.h"

/**
 * struct array - the microphones in use; zeroed, there is no array
 * @source: their responses by direction, as a head with a receiver for each
 * @channels: of the feed, with those of microphones that were dropped
 * @channel: of each receiver in the feed, from 0 and rising
 */
struct array {
	struct source source;
	u32 channels;
	u8 channel[PINNA_MAX_INPUTS];
};

#endif
