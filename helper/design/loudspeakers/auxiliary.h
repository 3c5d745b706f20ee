/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A virtual speaker on a loudspeaker's cone leaves the other loudspeaker almost silent,
 * and the first one's own notches show through. A little treble from the other hides them.
 */
#ifndef PINNA_DESIGN_LOUDSPEAKERS_AUXILIARY_H
#define PINNA_DESIGN_LOUDSPEAKERS_AUXILIARY_H

#include "design/loudspeakers/notch.h"
#include "design/profile/options.h"
#include "signal/spectrum.h"

/**
 * auxiliary_make() - the signal that lifts a quiet loudspeaker by the set amount
 * @aux: zeroed; receives it, without its lead
 * @quiet: what that loudspeaker plays so far
 * @cut: the notches that the input has been given
 * @paths: from the loudspeakers to the ears
 * @options: its band and level
 * @lead: the frames by which it will precede @quiet
 *
 * Return: 0 or -ENOMEM.
 */
int auxiliary_make(struct spectrum *aux, const struct spectrum *quiet,
		   const struct notches *cut, const struct matrix *paths,
		   const struct loudspeaker_options *options, double lead);

#endif
