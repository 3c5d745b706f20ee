/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The regularised inverse of what headphones do on someone's ears. */
#ifndef PINNA_DESIGN_EQ_HEADPHONES_H
#define PINNA_DESIGN_EQ_HEADPHONES_H

#include "design/eq/eq.h"
#include "design/source/source.h"

/**
 * headphones_invert() - a correction for each ear, which fills no narrow notch
 * @inverse: zeroed; receives it, with a gain of about 1 at middle frequencies
 * @seatings: a measurement of two ears for each time that they were put on; its
 *	kind and positions do not matter
 *
 * Return: 0 or a negative errno; the message lacks the file's name.
 */
int headphones_invert(struct eq *inverse, const struct source *seatings);

#endif
