/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a source to one pair of paths for each speaker, at the source's rate. */
#ifndef PINNA_DESIGN_PLACE_H
#define PINNA_DESIGN_PLACE_H

#include "design/matrix.h"
#include "design/source.h"
#include "design/speakers.h"

/**
 * place_speakers() - find or interpolate the responses of a layout's speakers
 * @matrix: zeroed; receives them, padded
 * @source: the measurements
 * @layout: the speakers; NULL for the source's own, unless it is a head
 *
 * A response that was measured comes back unchanged, after its delay.
 *
 * Return: 0 or a negative errno.
 */
int place_speakers(struct matrix *matrix, const struct source *source,
		   const struct layout *layout);

#endif
