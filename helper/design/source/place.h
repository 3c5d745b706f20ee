/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a source to one pair of paths for each speaker, at the source's rate. */
#ifndef PINNA_DESIGN_SOURCE_PLACE_H
#define PINNA_DESIGN_SOURCE_PLACE_H

#include "design/source/grid.h"
#include "design/source/source.h"
#include "design/source/speakers.h"
#include "signal/matrix.h"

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

/* How much later measurement @index of a head reaches @ear than @reference does, in frames. */
double place_lag(const struct source *source, u32 index, u32 reference,
		 u32 ear);

/**
 * place_align() - move responses so that they arrive at their weighted mean time
 * @start_frames: receives where each of @blend's starts
 * @lag: how much later each arrives than the first
 * @blend: the responses; summed as they are, they would make a comb filter
 * @source: a head
 * @ear: which
 *
 * Return: the mean of their stated delays.
 */
double place_align(double *start_frames, const double *lag,
		   const struct blend *blend, const struct source *source,
		   u32 ear);

#endif
