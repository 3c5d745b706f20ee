/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A head with larger or smaller ears, or with its ears further apart or closer. */
#ifndef PINNA_DESIGN_SOURCE_SCALE_H
#define PINNA_DESIGN_SOURCE_SCALE_H

#include "design/source/source.h"

/**
 * scale_source() - move a source's spectra, and stretch its interaural delays
 * @source: a copy that borrows its arrays; it gets another rate and other delays
 * @delays: receives those delays, for free(); left alone if nothing changes
 * @ear_scale: the factor on every frequency
 * @head_width: the factor on the delay between the ears
 *
 * Return: 0 or -ENOMEM.
 */
int scale_source(struct source *source, float **delays, double ear_scale,
		 double head_width);

#endif
