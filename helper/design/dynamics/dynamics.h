/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From the --drc options to the compressor that follows a filter. */
#ifndef PINNA_DESIGN_DYNAMICS_DYNAMICS_H
#define PINNA_DESIGN_DYNAMICS_DYNAMICS_H

#include "design/profile/profile.h"
#include "signal/matrix.h"

/**
 * dynamics_design() - set up the compressor for a filter
 * @drc: receives it; all zero for "off"
 * @profile: the options and the headphone correction
 * @matrix: the finished filter
 *
 * Return: 0 or a negative errno; the message lacks the source's name.
 */
int dynamics_design(struct pinna_drc *drc, const struct profile *profile,
		    const struct matrix *matrix);

#endif
