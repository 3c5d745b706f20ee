/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A head with larger or smaller ears, or with its ears further apart or closer. */
#ifndef PINNA_DESIGN_SOURCE_SCALE_H
#define PINNA_DESIGN_SOURCE_SCALE_H

#include "design/source/source.h"

/**
 * struct head_fit - how to scale a head
 * @ear_scale: the factor on every frequency
 * @back_scale: the same for directions behind, or 0 if it is no other
 * @head_width: the factor on the delay between the ears
 */
struct head_fit {
	double ear_scale;
	double back_scale;
	double head_width;
};

static inline bool head_fit_is_plain(struct head_fit fit)
{
	return fit.ear_scale == 1 &&
	       (fit.back_scale == 0 || fit.back_scale == 1) &&
	       fit.head_width == 1;
}

/**
 * scale_source() - move a source's spectra, and stretch its interaural delays
 * @source: a copy that borrows its arrays; it may get another rate, delays and samples
 * @made: receives the memory of those, for free(); left alone if nothing changes
 * @fit: by how much
 *
 * Return: 0 or -ENOMEM.
 */
int scale_source(struct source *source, float **made, struct head_fit fit);

#endif
