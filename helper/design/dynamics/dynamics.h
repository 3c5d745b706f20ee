/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From the --drc options to the compressor that follows a filter. */
#ifndef PINNA_DESIGN_DYNAMICS_H
#define PINNA_DESIGN_DYNAMICS_H

#include "design/matrix.h"
#include "design/profile.h"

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

/* The checks of the options that override a mode's values: 0 or -EUSAGE. */
int dynamics_check_threshold(const char *text);
int dynamics_check_ratio(const char *text);
int dynamics_check_attack(const char *text);
int dynamics_check_release(const char *text);
int dynamics_check_makeup(const char *text);

#endif
